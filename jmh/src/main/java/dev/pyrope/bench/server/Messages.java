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
    private final int frame;

    Messages(String head, String first, int count, String tail) {
        length = first.length();
        frame = head.length() + tail.length();
        int key = (head + first).indexOf(Dataset.FIRST_KEY);
        keyStamp = key < 0 ? key : key + Dataset.KEY_STAMP_OFFSET;
        valueStamp = (head + first).indexOf(Dataset.FIRST_VALUE);
        bytes = ByteBuffer.allocateDirect(frame + length * count).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put((head + first.repeat(count) + tail).getBytes(US_ASCII));
    }

    /** Makes the first {@code count} messages the buffer's content. With a tail, that must be all. */
    void rewind(int count) {
        bytes.clear().limit(frame + count * length);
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
