package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.bench.method.Dataset;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** A row of commands or replies that differ only in their stamps, so that the next batch costs a store or two each. */
final class Messages {
    final ByteBuffer bytes;

    private final int length;
    private final int keyStamp;
    private final int valueStamp;

    Messages(String first, int count) {
        length = first.length();
        int key = first.indexOf(Dataset.FIRST_KEY);
        keyStamp = key < 0 ? key : key + Dataset.KEY_STAMP_OFFSET;
        valueStamp = first.indexOf(Dataset.FIRST_VALUE);
        bytes = ByteBuffer.allocateDirect(length * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(first.repeat(count).getBytes(US_ASCII));
    }

    /** Makes the first {@code count} messages the buffer's content. */
    void rewind(int count) {
        bytes.clear().limit(count * length);
    }

    void stamp(int message, long stamp) {
        if (keyStamp >= 0) {
            bytes.putLong(message * length + keyStamp, stamp);
        }
        if (valueStamp >= 0) {
            bytes.putLong(message * length + valueStamp, stamp);
        }
    }
}
