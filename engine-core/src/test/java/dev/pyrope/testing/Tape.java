package dev.pyrope.testing;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicInteger;

/** An object for tests: a row of bytes that is changed by splicing. */
public final class Tape {
    public static final Type TYPE = new Type();

    private byte[] bytes;
    private long lastsUntil;

    public Tape(byte[] bytes) {
        this.bytes = bytes.clone();
    }

    /** A copy of the key's tape, or null. */
    public static byte[] at(StoreSession session, Slice key) {
        return at(session, key, TYPE);
    }

    public static byte[] at(StoreSession session, Slice key, Type type) {
        byte[][] found = {null};
        session.read(key, type, tape -> found[0] = tape.bytes());
        return found[0];
    }

    public static boolean append(StoreSession session, Slice key, byte[] bytes) {
        return session.update(key, TYPE, (tape, log) -> tape.splice(tape.length(), 0, bytes, log));
    }

    public byte[] bytes() {
        return bytes.clone();
    }

    public int length() {
        return bytes.length;
    }

    public void splice(int at, int removed, byte[] added, ByteSink log) {
        splice(at, removed, added);
        log.putByte(0);
        log.putNumber(at);
        log.putNumber(removed);
        log.putSlice(Slice.of(added));
    }

    public void endAt(long time, ByteSink log) {
        lastsUntil = time;
        log.putByte(1);
        log.putLong(time);
    }

    private void splice(int at, int removed, byte[] added) {
        bytes = ByteBuffer.allocate(bytes.length - removed + added.length)
                .put(bytes, 0, at)
                .put(added)
                .put(bytes, at + removed, bytes.length - at - removed)
                .array();
    }

    /** Counts its work. A tape's size is below or above its serialized length, by whether its length is odd. */
    public static class Type implements ObjectType<Tape> {
        public final AtomicInteger serialized = new AtomicInteger();
        public final AtomicInteger deserialized = new AtomicInteger();

        @Override
        public String name() {
            return "tape";
        }

        @Override
        public Tape create() {
            return new Tape(new byte[0]);
        }

        @Override
        public void operate(Tape tape, ByteSource operation) {
            if (operation.getByte() == 0) {
                tape.splice(
                        (int) operation.getNumber(),
                        (int) operation.getNumber(),
                        operation.getSlice().array());
            } else {
                tape.lastsUntil = operation.getLong();
            }
        }

        @Override
        public void serialize(Tape tape, ByteSink target) {
            serialized.incrementAndGet();
            target.putLong(tape.lastsUntil);
            target.putSlice(Slice.of(tape.bytes));
        }

        @Override
        public Tape deserialize(ByteSource source) {
            deserialized.incrementAndGet();
            long lastsUntil = source.getLong();
            Tape tape = new Tape(source.getSlice().array());
            tape.lastsUntil = lastsUntil;
            return tape;
        }

        @Override
        public long size(Tape tape) {
            return tape.length() % 2 == 0 ? tape.length() + 300 : tape.length() * 7L / 8;
        }

        @Override
        public boolean isEmpty(Tape tape) {
            return tape.length() == 0;
        }

        @Override
        public long lastsUntil(Tape tape) {
            return tape.lastsUntil;
        }
    }
}
