package dev.pyrope.memcached.meta;

import dev.pyrope.Slice;
import dev.pyrope.memcached.item.Expiry;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;

/** Writes the flags of a meta reply, which answer those of the request, in their order. */
final class MetaReply {
    private final Items items;
    private final Line line;
    private final MetaRequest request;

    MetaReply(Items items, Line line, MetaRequest request) {
        this.items = items;
        this.line = line;
        this.request = request;
    }

    /** A whole reply that shows no item. */
    void status(String code) {
        Reply.text(line.output(), code);
        for (int word = request.firstFlag(); word < line.count(); word++) {
            echo(word, request.has('b'));
        }
        Reply.endLine(line.output());
    }

    /** Starts a reply that shows an item. */
    void hit(int dataLength) {
        if (request.has('v')) {
            Reply.text(line.output(), "VA ");
            Reply.unsigned(line.output(), dataLength);
        } else {
            Reply.text(line.output(), "HD");
        }
    }

    /** Answers the flag in this word, if it is one that every reply repeats. */
    void echo(int word, boolean isKeyInBase64) {
        Output output = line.output();
        char letter = request.letter(word);
        if (letter == 'O') {
            output.write((byte) ' ');
            output.write(line.input(), line.start(word), line.length(word));
        } else if (letter == 'k') {
            flag('k');
            if (key(isKeyInBase64)) {
                flag('b');
            }
        }
    }

    /** Writes the key, in base64 if that is asked for or it would break the line. Returns whether it is. */
    boolean key(boolean inBase64) {
        Slice key = items.key();
        boolean encodes = inBase64 || breaksLine(key);
        if (encodes) {
            Base64Key.encode(key, line.output());
        } else {
            line.output().write(key.array(), key.offset(), key.length());
        }
        return encodes;
    }

    /** The t flag in this word: it shows the expiry as the flags before it have left it. */
    void timeToLive(int word, long formerExpiry, boolean wasCreated) {
        long expiry = formerExpiry;
        for (int earlier = request.firstFlag(); earlier < word; earlier++) {
            char letter = request.letter(earlier);
            if (letter == 'T' || (letter == 'N' && wasCreated)) {
                expiry = Expiry.of(request.exptime(letter), items.now());
            }
        }
        long seconds = Expiry.secondsLeft(expiry, items.now());
        if (seconds < 0) {
            Reply.text(line.output(), " t-1");
        } else {
            flag('t', seconds);
        }
    }

    void flag(char letter) {
        line.output().write((byte) ' ');
        line.output().write((byte) letter);
    }

    void flag(char letter, long number) {
        flag(letter);
        Reply.unsigned(line.output(), number);
    }

    private static boolean breaksLine(Slice key) {
        for (int at = key.offset(); at < key.offset() + key.length(); at++) {
            byte character = key.array()[at];
            if (character == ' ' || character == '\n' || character == 0) {
                return true;
            }
        }
        return false;
    }
}
