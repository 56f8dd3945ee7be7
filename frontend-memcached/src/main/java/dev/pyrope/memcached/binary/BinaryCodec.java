package dev.pyrope.memcached.binary;

import dev.pyrope.KeyBatch;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.stats.Reports;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Codec;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;

/**
 * Frames packets and takes each to its command. A packet is judged once its key has arrived, so data that will be
 * refused is never collected. One that is malformed ends the connection, since its lengths can't be trusted.
 */
public final class BinaryCodec implements Codec {
    /** A multiget is a packet for each key, so a run holds more of them than of lines. */
    private static final int MAX_PACKETS = 128;

    private final Items items;
    private final Packet packet = new Packet();
    private final ItemCommands itemCommands;
    private final ServerCommands serverCommands;
    private int inputEnd;
    private int runEnd;
    private int position;
    private long needed;

    public BinaryCodec(Items items, Settings settings, Reports reports) {
        this.items = items;
        itemCommands = new ItemCommands(items, packet);
        serverCommands = new ServerCommands(items, packet, settings, reports);
    }

    /** Whether a connection that starts with this byte speaks the binary protocol. */
    public static boolean startsWith(byte first) {
        return first == Packet.REQUEST;
    }

    /** Writes a failure that answers no request in particular. */
    public static void writeFailure(Output output, String reason) {
        Packet none = new Packet();
        none.writeTo(output);
        none.respond(Status.INTERNAL_ERROR.code, "", reason);
    }

    @Override
    public int frame(Client client, byte[] input, int from, int to, KeyBatch keys) {
        packet.readFrom(input);
        inputEnd = to;
        position = from;
        needed = 0;
        runEnd = from;
        while (to - runEnd >= Packet.HEADER && keys.size() < MAX_PACKETS) {
            packet.aim(runEnd);
            if (!packet.isRequest()) {
                runEnd += Packet.HEADER;
                break;
            }
            if (packet.dataStart() > to) {
                break;
            }
            runEnd = (int) Math.min(to, packet.dataStart() + Math.max(0, packet.dataLength()));
            if (!packet.opcode().namesItem() || !client.isAuthenticated) {
                break;
            }
            items.announce(keys, input, packet.keyStart(), packet.keyLength());
        }
        return runEnd;
    }

    @Override
    public void execute(Client client, Output output) {
        packet.writeTo(output);
        do {
            packet.aim(position);
            if (isMalformed(client)) {
                client.closeAfterReply();
                return;
            }
            long end = packet.dataStart() + packet.dataLength();
            if (!perform(client, end <= inputEnd)) {
                needed = end - position;
                return;
            }
            position = (int) Math.min(end, inputEnd);
            client.skipBytes(end - position);
        } while (position < runEnd && !output.isFull());
    }

    @Override
    public int position() {
        return position;
    }

    @Override
    public long needed() {
        return needed;
    }

    @Override
    public void release() {
        packet.release();
    }

    /** Also answers such a packet. */
    private boolean isMalformed(Client client) {
        if (!packet.isRequest()) {
            return true;
        }
        Opcode opcode = packet.opcode();
        if (packet.dataLength() < 0) {
            packet.fail(Status.UNKNOWN_COMMAND);
        } else if (!client.isAuthenticated && !opcode.isAllowedBeforeLogin()) {
            packet.fail(Status.DENIED);
        } else if (packet.keyLength() > Item.MAX_KEY_LENGTH
                || (opcode != Opcode.UNKNOWN
                        && !opcode.accepts(packet.extrasLength(), packet.keyLength(), packet.dataLength()))) {
            packet.fail(Status.INVALID);
        } else {
            return false;
        }
        return true;
    }

    /** Returns false if the command has to wait for its data. */
    private boolean perform(Client client, boolean hasData) {
        try {
            return packet.opcode().namesItem() ? itemCommands.run(hasData) : serverCommands.run(client, hasData);
        } catch (StoreFullException full) {
            packet.fail(Status.OUT_OF_MEMORY);
        } catch (StorageException failure) {
            packet.respond(Status.INTERNAL_ERROR.code, "", Reply.reason(failure));
        }
        return true;
    }
}
