package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.SplittableRandom;

/** Writes and reads whole segments for tests. */
final class Bytes {
    private Bytes() {}

    static byte[] random(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    static void write(Device device, String segment, byte[] bytes) throws IOException {
        try (Device.Appender appender = device.create(segment)) {
            appender.append(ByteBuffer.wrap(bytes));
        }
    }

    static byte[] read(Device device, String segment) throws IOException {
        return read(device, segment, 0, Math.toIntExact(device.size(segment)));
    }

    static byte[] read(Device device, String segment, long offset, int length) throws IOException {
        byte[] bytes = new byte[length];
        device.read(segment, offset, ByteBuffer.wrap(bytes));
        return bytes;
    }

    /** A new seed, or the one given with -Dseed, which is printed. */
    static long seed() {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("Run again with -Dseed=" + seed);
        return seed;
    }
}
