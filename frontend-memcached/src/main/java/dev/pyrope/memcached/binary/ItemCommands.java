package dev.pyrope.memcached.binary;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.memcached.item.Counting;
import dev.pyrope.memcached.item.Deleting;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.item.Outcome;
import dev.pyrope.memcached.item.Storing;
import dev.pyrope.memcached.item.Storing.Mode;
import dev.pyrope.memcached.item.Touching;
import dev.pyrope.net.Output;

/** The binary commands on one item. A quiet get keeps silent about a miss, and any other about success. */
final class ItemCommands {
    /** As a counter's time: do not create it. */
    private static final long ONLY_IF_PRESENT = 0xffffffffL;

    private final Items items;
    private final Packet packet;
    private final Reader writer = this::writeItem;
    private final Storing storing;
    private final Touching touching;
    private final Counting counting;
    private final Deleting deleting;

    ItemCommands(Items items, Packet packet) {
        this.items = items;
        this.packet = packet;
        storing = new Storing(items);
        touching = new Touching(items, writer);
        counting = new Counting(items);
        deleting = new Deleting(items);
    }

    /** Returns false if the command has to wait for its data. */
    boolean run(boolean hasData) {
        items.select(packet.input(), packet.keyStart(), packet.keyLength());
        switch (packet.opcode()) {
            case GET, GET_WITH_KEY -> reportMiss(items.get(writer));
            case TOUCH, GET_AND_TOUCH, GET_AND_TOUCH_WITH_KEY -> reportMiss(touching.run(packet.unsignedExtra(0)));
            case INCREMENT -> count(true);
            case DECREMENT -> count(false);
            case DELETE -> delete();
            default -> {
                return store(hasData);
            }
        }
        return true;
    }

    private void writeItem(Value item) {
        int prefix = Item.prefix(item);
        int length = packet.opcode() == Opcode.TOUCH ? 0 : Item.dataLength(item, prefix);
        boolean withKey = repeatsKey();
        packet.respond(Packet.SUCCESS, Integer.BYTES, withKey ? packet.keyLength() : 0, length, item.etag());
        packet.writeInt((int) Item.flags(item, prefix));
        if (withKey) {
            packet.writeKey();
        }
        Output output = packet.output();
        item.getBytes(Item.dataStart(prefix), output.ensure(length), output.position(), length);
        output.position(output.position() + length);
    }

    private void reportMiss(boolean found) {
        if (found || packet.isQuiet()) {
            return;
        }
        if (repeatsKey()) {
            packet.respond(Status.NOT_FOUND.code, 0, packet.keyLength(), 0, 0);
            packet.writeKey();
        } else {
            packet.fail(Status.NOT_FOUND);
        }
    }

    private boolean repeatsKey() {
        return packet.opcode() == Opcode.GET_WITH_KEY || packet.opcode() == Opcode.GET_AND_TOUCH_WITH_KEY;
    }

    /** The extras, if any, are the client flags and the time. */
    private boolean store(boolean hasData) {
        boolean hasExtras = packet.extrasLength() > 0;
        int flags = hasExtras ? (int) packet.unsignedExtra(0) : 0;
        if (!items.fits(flags, packet.dataLength())) {
            storing.refuse(packet.opcode() == Opcode.SET);
            packet.fail(Status.TOO_LARGE);
            return true;
        }
        if (!hasData) {
            return false;
        }
        Mode mode = hasExtras && packet.cas() != 0 ? Mode.CAS : plainMode();
        Outcome outcome = storing.begin(mode, flags, hasExtras ? packet.unsignedExtra(4) : 0)
                .expecting(packet.cas())
                .run(packet.input(), packet.dataStart(), (int) packet.dataLength());
        if (outcome == Outcome.NOT_STORED && hasExtras) {
            packet.fail(mode == Mode.ADD ? Status.EXISTS : Status.NOT_FOUND);
        } else {
            report(outcome, storing.token());
        }
        return true;
    }

    private Mode plainMode() {
        return switch (packet.opcode()) {
            case ADD -> Mode.ADD;
            case REPLACE -> Mode.REPLACE;
            case APPEND -> Mode.APPEND;
            case PREPEND -> Mode.PREPEND;
            default -> Mode.SET;
        };
    }

    /** The extras are the delta, the initial number and the time. */
    private void count(boolean increments) {
        counting.begin(increments, packet.longExtra(0)).expect(packet.cas());
        if (packet.unsignedExtra(16) != ONLY_IF_PRESENT) {
            counting.create(packet.longExtra(8), packet.unsignedExtra(16));
        }
        Outcome outcome = counting.run();
        if (outcome == Outcome.DONE && !packet.isQuiet()) {
            packet.respond(Packet.SUCCESS, 0, 0, Long.BYTES, counting.token());
            packet.writeLong(counting.value());
        } else {
            report(outcome, 0);
        }
    }

    private void delete() {
        deleting.begin();
        if (packet.cas() != 0) {
            deleting.expect(packet.cas());
        }
        report(deleting.run(), 0);
    }

    private void report(Outcome outcome, long token) {
        switch (outcome) {
            case DONE -> packet.succeed(token);
            case NOT_STORED -> packet.fail(Status.NOT_STORED);
            case EXISTS -> packet.fail(Status.EXISTS);
            case NOT_FOUND -> packet.fail(Status.NOT_FOUND);
            case NOT_NUMERIC -> packet.fail(Status.NOT_NUMERIC);
        }
    }
}
