package dev.pyrope.memcached.meta;

import dev.pyrope.Value;
import dev.pyrope.memcached.item.Expiry;
import dev.pyrope.memcached.item.Fetching;
import dev.pyrope.memcached.item.Fetching.Trace;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;
import org.jspecify.annotations.Nullable;

/** mg and me. */
public final class MetaGet {
    private final Items items;
    private final Line line;
    private final MetaRequest request;
    private final MetaReply reply;
    private final Fetching fetching;

    public MetaGet(Items items, Line line) {
        this.items = items;
        this.line = line;
        request = new MetaRequest(items, line);
        reply = new MetaReply(items, line, request);
        fetching = new Fetching(items, this::writeHit);
    }

    /** {@code mg key flag...} */
    public void get() {
        String error = read();
        if (error != null) {
            line.reply(error);
            return;
        }
        fetching.begin(trace());
        if (request.has('T')) {
            fetching.touch(request.exptime('T'));
        }
        if (request.has('N')) {
            fetching.create(request.initialExptime());
        }
        if (request.has('R')) {
            fetching.renewBefore(request.exptime('R'), request.precedes('T', 'R'));
        }
        if (!fetching.run() && !request.has('q')) {
            reply.status("EN");
        }
    }

    /** {@code me key [b]} */
    public void describe() {
        if (line.count() < 2 || !request.selectKey() || (line.is(2, "b") && !request.selectDecodedKey())) {
            line.reply(Reply.BAD_FORMAT);
            return;
        }
        if (!items.inspect(this::writeDescription)) {
            line.reply("EN");
        }
        items.count(Event.CMD_META);
    }

    private @Nullable String read() {
        if (!request.selectKey()) {
            return Reply.BAD_FORMAT;
        }
        if (request.hasTooManyWords()) {
            return "CLIENT_ERROR options flags are too long";
        }
        String error = request.readFlags(2);
        return error == null && request.hasLongOpaque() ? MetaRequest.LONG_OPAQUE : error;
    }

    private Trace trace() {
        if (request.has('u')) {
            return Trace.NONE;
        }
        return request.has('l') ? Trace.EVERY_USE : Trace.FIRST_USE;
    }

    private void writeHit(Value item) {
        int former = fetching.formerPrefix();
        int length = Item.dataLength(item, former);
        reply.hit(length);
        for (int word = request.firstFlag(); word < line.count(); word++) {
            switch (request.letter(word)) {
                case 's' -> reply.flag('s', length);
                case 't' -> reply.timeToLive(word, fetching.formerExpiry(), fetching.wasCreated());
                case 'c' -> reply.flag('c', item.etag());
                case 'f' -> reply.flag('f', Item.flags(item, former));
                case 'l' -> reply.flag('l', Item.idleSeconds(former, items.now()));
                case 'h' -> reply.flag('h', Item.wasFetched(former) ? 1 : 0);
                default -> reply.echo(word, Item.hasBase64Key(former));
            }
        }
        writeState(former);
        if (request.has('v')) {
            Output output = line.output();
            item.getBytes(Item.dataStart(former), output.ensure(length + 2), output.position(), length);
            output.position(output.position() + length);
            Reply.endLine(output);
        }
    }

    private void writeState(int former) {
        if (Item.wasWon(former)) {
            reply.flag('Z');
        }
        if (Item.isStale(former)) {
            reply.flag('X');
        }
        if (fetching.wins()) {
            reply.flag('W');
        }
        Reply.endLine(line.output());
    }

    private void writeDescription(Value item) {
        int prefix = Item.prefix(item);
        Reply.text(line.output(), "ME ");
        reply.key(Item.hasBase64Key(prefix));
        line.reply(" exp=" + Expiry.secondsLeft(item.expiresAt(), items.now())
                + " la=" + Item.idleSeconds(prefix, items.now())
                + " " + items.describe(items.key().length(), item));
    }
}
