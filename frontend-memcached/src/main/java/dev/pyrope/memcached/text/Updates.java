package dev.pyrope.memcached.text;

import dev.pyrope.memcached.item.Counting;
import dev.pyrope.memcached.item.Deleting;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.item.Outcome;
import dev.pyrope.memcached.item.Storing;
import dev.pyrope.memcached.item.Storing.Mode;
import dev.pyrope.memcached.item.Touching;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;

/** The classic commands that change one item. */
final class Updates {
    private final Items items;
    private final Line line;
    private final Storing storing;
    private final Counting counting;
    private final Touching touching;
    private final Deleting deleting;

    Updates(Items items, Line line) {
        this.items = items;
        this.line = line;
        storing = new Storing(items);
        counting = new Counting(items);
        touching = new Touching(items, item -> {});
        deleting = new Deleting(items);
    }

    /** {@code set key flags exptime length [noreply]}, and the like; {@code cas} has a token after the length. */
    void store(Mode mode) {
        line.heedNoreply();
        boolean hasFlags = line.readUnsigned(2, 0);
        int flags = line.lowBits();
        boolean hasExptime = line.readSigned(3, 0);
        storing.begin(mode, flags, line.lowBits());
        int length = line.dataLength(4);
        if (!hasFlags || !hasExptime || length < 0 || (mode == Mode.CAS && !readToken()) || !selectKey()) {
            line.reply(Reply.BAD_FORMAT);
        } else if (!items.fits(flags, length)) {
            line.skipData(length);
            storing.refuse(mode == Mode.SET);
            line.reply(Reply.TOO_LARGE);
        } else if (line.takeData(length)) {
            storeData(length);
        }
    }

    /** {@code incr key delta [noreply]} */
    void count(boolean increments) {
        line.heedNoreply();
        if (!selectKey()) {
            line.reply(Reply.BAD_FORMAT);
        } else if (!line.readUnsigned(2, 0)) {
            line.reply("CLIENT_ERROR invalid numeric delta argument");
        } else {
            Outcome outcome = counting.begin(increments, line.number()).run();
            if (outcome == Outcome.DONE && !line.isQuiet()) {
                Reply.unsigned(line.output(), counting.value());
            }
            reply(outcome, "");
        }
    }

    /** {@code touch key exptime [noreply]} */
    void touch() {
        line.heedNoreply();
        if (!selectKey()) {
            line.reply(Reply.BAD_FORMAT);
        } else if (!line.readSigned(2, 0)) {
            line.reply(Reply.BAD_EXPTIME);
        } else {
            line.reply(touching.run(line.lowBits()) ? "TOUCHED" : "NOT_FOUND");
        }
    }

    /** {@code delete key [0] [noreply]}. The 0 was once a time for which the key stayed blocked. */
    void delete() {
        int options = line.count() - 2;
        int known = (line.is(2, "0") ? 1 : 0) + (options > 0 && line.heedNoreply() ? 1 : 0);
        if (known != options) {
            line.reply(Reply.BAD_FORMAT + ".  Usage: delete <key> [noreply]");
        } else if (!selectKey()) {
            line.reply(Reply.BAD_FORMAT);
        } else {
            reply(deleting.begin().run(), "DELETED");
        }
    }

    private void storeData(int length) {
        if (line.isDataTerminated()) {
            reply(storing.run(line.input(), line.dataStart(), length), "STORED");
        } else {
            items.count(Event.CMD_SET);
            line.reply(Reply.BAD_DATA);
        }
    }

    private boolean readToken() {
        boolean isNumber = line.readUnsigned(5, 0);
        storing.expecting(line.number());
        return isNumber;
    }

    private boolean selectKey() {
        items.select(line.input(), line.start(1), line.length(1));
        return line.length(1) <= Item.MAX_KEY_LENGTH;
    }

    private void reply(Outcome outcome, String success) {
        line.reply(
                switch (outcome) {
                    case DONE -> success;
                    case NOT_STORED -> "NOT_STORED";
                    case EXISTS -> "EXISTS";
                    case NOT_FOUND -> "NOT_FOUND";
                    case NOT_NUMERIC -> Reply.NOT_NUMERIC;
                });
    }
}
