package dev.pyrope.memcached.text;

import dev.pyrope.KeyBatch;
import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Codec;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Passwords;
import dev.pyrope.memcached.wire.Words;
import dev.pyrope.net.Output;
import java.util.List;

/** The text protocol until the client has logged in, with a {@code set} of any key to {@code "user password"}. */
public final class LoginCodec implements Codec {
    private final Items items;
    private final List<Credential> credentials;
    private final Words words = new Words(Line.MAX_WORDS);
    private final Line line = new Line(words);
    private int position;
    private int lineEnd;
    private int inputEnd;

    public LoginCodec(Items items, List<Credential> credentials) {
        this.items = items;
        this.credentials = credentials;
    }

    @Override
    public int frame(Client client, byte[] input, int from, int to, KeyBatch keys) {
        position = from;
        inputEnd = to;
        words.reset(input);
        words.split(from, to, Line.MAX_WORDS);
        lineEnd = Words.newline(input, from, to) + 1;
        return lineEnd > to && to - from <= Line.MAX_UNFINISHED ? from : to;
    }

    @Override
    public void execute(Client client, Output output) {
        line.beginRun(client, output, inputEnd);
        line.aim(0, words.size(), lineEnd);
        boolean isLogin = line.count() >= 5 && line.is(0, "set") && line.readUnsigned(4, 0);
        if (lineEnd > inputEnd || (isLogin && Long.compareUnsigned(line.number(), Line.MAX_LENGTH) > 0)) {
            client.closeAfterReply();
            return;
        }
        if (!isLogin) {
            line.reply("CLIENT_ERROR unauthenticated");
        } else if (line.takeData(line.lowBits())) {
            line.reply(line.isDataTerminated() ? logIn(client) : "CLIENT_ERROR bad command line termination");
        } else {
            return;
        }
        position = (int) line.end();
    }

    @Override
    public int position() {
        return position;
    }

    @Override
    public long needed() {
        return 0;
    }

    @Override
    public void release() {
        words.release();
    }

    private String logIn(Client client) {
        words.reset(words.input());
        words.split(line.dataStart(), (int) line.end(), Line.MAX_WORDS);
        if (words.size() < 2) {
            return "CLIENT_ERROR bad authentication token format";
        }
        items.count(Event.AUTH_CMDS);
        client.isAuthenticated = Passwords.match(credentials, words.text(0), words.text(1));
        if (!client.isAuthenticated) {
            items.count(Event.AUTH_ERRORS);
        }
        return client.isAuthenticated ? "STORED" : "CLIENT_ERROR authentication failure";
    }
}
