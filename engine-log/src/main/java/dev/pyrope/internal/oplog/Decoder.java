package dev.pyrope.internal.oplog;

import dev.pyrope.internal.log.LogRecord;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Turns the {@link Encoding} of effects into calls of a sink. Bytes that lie within one window are not copied. */
final class Decoder {
    private static final byte[] NOTHING = {};

    private final Input input;
    private final EffectSink sink;
    private long end;
    private byte[] key = NOTHING;
    private int keyOffset;
    private byte[] value = NOTHING;
    private int valueOffset;

    Decoder(Input input, EffectSink sink) {
        this.input = input;
        this.sink = sink;
    }

    /** Decodes the next bytes, which the caller knows to exist. So no length within them allocates more than that. */
    void decode(long length) throws IOException {
        end = input.consumed() + length;
        while (input.consumed() < end) {
            int tag = input.readByte();
            int keyspace = readUpTo(LogRecord.MAX_KEYSPACE);
            switch (tag & Encoding.KIND) {
                case Encoding.PUT -> put(tag, keyspace);
                case Encoding.PATCH -> patch(tag, keyspace);
                case Encoding.DELETE -> delete(keyspace);
                case Encoding.CLEAR -> sink.clear(keyspace);
                case Encoding.SWAP -> sink.swap(keyspace, readUpTo(LogRecord.MAX_KEYSPACE));
                case Encoding.DEFINE -> sink.define(keyspace, readName());
                case Encoding.OBJECT, Encoding.OPERATE -> object(tag, keyspace);
                case Encoding.MOVE -> move(keyspace);
                default -> throw input.malformed("an effect is of the unknown kind " + (tag & Encoding.KIND));
            }
            key = NOTHING;
            value = NOTHING;
        }
    }

    private void put(int tag, int keyspace) throws IOException {
        int keyLength = readUpTo(Integer.MAX_VALUE);
        int valueLength = readUpTo(Integer.MAX_VALUE);
        long expiresAt = readOptional(tag, Encoding.HAS_EXPIRY);
        long etag = readOptional(tag, Encoding.HAS_ETAG);
        readKeyAndValue(keyLength, valueLength);
        sink.put(keyspace, key, keyOffset, keyLength, value, valueOffset, valueLength, expiresAt, etag);
    }

    private void patch(int tag, int keyspace) throws IOException {
        int keyLength = readUpTo(Integer.MAX_VALUE);
        int newLength = readUpTo(Integer.MAX_VALUE);
        int at = readUpTo(newLength);
        int length = readUpTo(newLength - at);
        long expiresAt = readOptional(tag, Encoding.HAS_EXPIRY);
        long etag = readOptional(tag, Encoding.HAS_ETAG);
        readKeyAndValue(keyLength, length);
        sink.patch(keyspace, key, keyOffset, keyLength, newLength, at, value, valueOffset, length, expiresAt, etag);
    }

    private void delete(int keyspace) throws IOException {
        int keyLength = readUpTo(Integer.MAX_VALUE);
        readKeyAndValue(keyLength, 0);
        sink.delete(keyspace, key, keyOffset, keyLength);
    }

    private void object(int tag, int keyspace) throws IOException {
        int keyLength = readUpTo(Integer.MAX_VALUE);
        int length = readUpTo(Integer.MAX_VALUE);
        long expiresAt = readOptional(tag, Encoding.HAS_EXPIRY);
        String type = (tag & Encoding.KIND) == Encoding.OBJECT ? readName() : null;
        readKeyAndValue(keyLength, length);
        ByteBuffer target = ByteBuffer.wrap(key, keyOffset, keyLength);
        ByteBuffer bytes = ByteBuffer.wrap(value, valueOffset, length);
        if (type == null) {
            sink.operate(keyspace, target, bytes, expiresAt);
        } else {
            sink.putObject(keyspace, target, type, bytes, expiresAt);
        }
    }

    private void move(int keyspace) throws IOException {
        int keyLength = readUpTo(Integer.MAX_VALUE);
        int newLength = readUpTo(Integer.MAX_VALUE);
        int newKeyspace = readUpTo(LogRecord.MAX_KEYSPACE);
        readKeyAndValue(keyLength, newLength);
        sink.move(
                keyspace,
                ByteBuffer.wrap(key, keyOffset, keyLength),
                newKeyspace,
                ByteBuffer.wrap(value, valueOffset, newLength));
    }

    private String readName() throws IOException {
        int length = readUpTo(Integer.MAX_VALUE);
        require(length);
        char[] name = new char[length];
        for (int at = 0; at < length; at++) {
            name[at] = (char) readUpTo(Character.MAX_VALUE);
        }
        return new String(name);
    }

    private void readKeyAndValue(int keyLength, int valueLength) throws IOException {
        long both = (long) keyLength + valueLength;
        require(both);
        if (both <= input.available()) {
            key = input.window();
            keyOffset = input.take(keyLength);
            value = key;
            valueOffset = input.take(valueLength);
        } else {
            key = input.readBytes(keyLength);
            keyOffset = 0;
            value = input.readBytes(valueLength);
            valueOffset = 0;
        }
    }

    private long readOptional(int tag, int flag) throws IOException {
        return (tag & flag) == 0 ? LogRecord.ABSENT : input.readNumber();
    }

    private int readUpTo(int most) throws IOException {
        long number = input.readNumber();
        require(0);
        if (number < 0 || number > most) {
            throw input.malformed(
                    "an effect holds " + Long.toUnsignedString(number) + " where at most " + most + " fits");
        }
        return (int) number;
    }

    private void require(long length) throws IOException {
        if (length > end - input.consumed()) {
            throw input.malformed("an effect is longer than its entry");
        }
    }
}
