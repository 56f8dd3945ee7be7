package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import dev.pyrope.internal.log.LogRecord;
import dev.pyrope.internal.log.LooseRecord;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.zip.CRC32;

/** Effects as lines of text, so that those staged can be compared with those replayed. */
final class Transcript implements EffectSink {
    static final long ID = 0x51;

    final List<String> lines = new ArrayList<>();

    static List<String> replay(Device device, long position) throws IOException {
        Transcript replayed = new Transcript();
        replayed.replayFrom(device, position);
        return replayed.lines;
    }

    long replayFrom(Device device, long position) throws IOException {
        return OperationReader.replay(device, ID, position, 0, this, bytes -> {});
    }

    /** Appends an entry of one put, and notes it. */
    void append(OperationLog log, int valueLength) {
        Effects effects = new Effects();
        stagePut(effects, 0, bytes(new SplittableRandom(lines.size()), 8), new byte[valueLength], 0, 0);
        log.append(effects, 1);
    }

    /** Stages one to four effects, mostly small, and notes them. */
    void stageRandom(Effects effects, SplittableRandom random, int longest) {
        for (int count = random.nextInt(3) > 0 ? 1 : random.nextInt(1, 5); count > 0; count--) {
            int keyspace = random.nextInt(1 << random.nextInt(16));
            byte[] key = bytes(random, length(random, longest));
            byte[] value = bytes(random, length(random, longest));
            switch (random.nextInt(12)) {
                case 0 -> {
                    effects.clear(keyspace);
                    clear(keyspace);
                }
                case 1 -> {
                    effects.swap(keyspace, 32767 - keyspace);
                    swap(keyspace, 32767 - keyspace);
                }
                case 2 -> {
                    StringBuilder name = new StringBuilder();
                    random.ints(key.length, 0, 1 << 16).forEach(unit -> name.append((char) unit));
                    effects.define(keyspace, name.toString());
                    define(keyspace, name.toString());
                }
                case 3 -> stageDelete(effects, keyspace, key);
                case 4, 5 -> stagePatch(effects, random, keyspace, key, value);
                case 6, 7 -> stageOnObject(effects, random, keyspace, key, value);
                default -> stagePut(effects, keyspace, key, value, optional(random), optional(random));
            }
        }
    }

    void stagePut(Effects effects, int keyspace, byte[] key, byte[] value, long expiresAt, long etag) {
        try (LooseRecord record = new LooseRecord(key, value, expiresAt, etag)) {
            effects.put(keyspace, record.address());
        }
        put(keyspace, key, 0, key.length, value, 0, value.length, expiresAt, etag);
    }

    private void stageDelete(Effects effects, int keyspace, byte[] key) {
        try (LooseRecord record = new LooseRecord(key, new byte[3], 4, 5)) {
            effects.delete(keyspace, record.address());
        }
        delete(keyspace, key, 0, key.length);
    }

    private void stagePatch(Effects effects, SplittableRandom random, int keyspace, byte[] key, byte[] value) {
        int from = random.nextInt(value.length + 1);
        int to = random.nextInt(from, value.length + 1);
        long expiresAt = optional(random);
        long etag = optional(random);
        try (LooseRecord record = new LooseRecord(key, value, expiresAt, etag)) {
            effects.patch(keyspace, record.address(), from, to);
        }
        patch(keyspace, key, 0, key.length, value.length, from, value, from, to - from, expiresAt, etag);
    }

    private void stageOnObject(Effects effects, SplittableRandom random, int keyspace, byte[] key, byte[] bytes) {
        long expiresAt = optional(random);
        try (LooseRecord loose = new LooseRecord(key, bytes, expiresAt, 0)) {
            long record = loose.address();
            switch (random.nextInt(3)) {
                case 0 -> {
                    String type = "t\u00fd".repeat(random.nextInt(128));
                    effects.putObject(
                            keyspace,
                            record,
                            type,
                            LogRecord.valueAddress(record, LogRecord.header(record)),
                            bytes.length);
                    putObject(keyspace, ByteBuffer.wrap(key), type, ByteBuffer.wrap(bytes), expiresAt);
                }
                case 1 -> {
                    effects.operate(keyspace, record, bytes, bytes.length);
                    operate(keyspace, ByteBuffer.wrap(key), ByteBuffer.wrap(bytes), expiresAt);
                }
                default -> {
                    effects.move(keyspace, record, 32767 - keyspace, bytes);
                    move(keyspace, ByteBuffer.wrap(key), 32767 - keyspace, ByteBuffer.wrap(bytes));
                }
            }
        }
    }

    @Override
    public void putObject(int keyspace, ByteBuffer key, String type, ByteBuffer value, long expiresAt) {
        note("object", keyspace, digest(key), type, digest(value), expiresAt);
    }

    @Override
    public void operate(int keyspace, ByteBuffer key, ByteBuffer operations, long expiresAt) {
        note("operate", keyspace, digest(key), digest(operations), expiresAt);
    }

    @Override
    public void move(int keyspace, ByteBuffer key, int newKeyspace, ByteBuffer newKey) {
        note("move", keyspace, digest(key), newKeyspace, digest(newKey));
    }

    @Override
    public void put(
            int keyspace,
            byte[] key,
            int keyOffset,
            int keyLength,
            byte[] value,
            int valueOffset,
            int valueLength,
            long expiresAt,
            long etag) {
        note(
                "put",
                keyspace,
                digest(key, keyOffset, keyLength),
                digest(value, valueOffset, valueLength),
                expiresAt,
                etag);
    }

    @Override
    public void patch(
            int keyspace,
            byte[] key,
            int keyOffset,
            int keyLength,
            int newLength,
            int at,
            byte[] bytes,
            int offset,
            int length,
            long expiresAt,
            long etag) {
        String changed = digest(bytes, offset, length);
        note("patch", keyspace, digest(key, keyOffset, keyLength), newLength, at, changed, expiresAt, etag);
    }

    @Override
    public void delete(int keyspace, byte[] key, int keyOffset, int keyLength) {
        note("delete", keyspace, digest(key, keyOffset, keyLength));
    }

    @Override
    public void clear(int keyspace) {
        note("clear", keyspace);
    }

    @Override
    public void swap(int one, int other) {
        note("swap", one, other);
    }

    @Override
    public void define(int keyspace, String name) {
        note("define", keyspace, name);
    }

    static byte[] bytes(SplittableRandom random, int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        return bytes;
    }

    private void note(Object... fields) {
        lines.add(Arrays.toString(fields));
    }

    private static String digest(ByteBuffer bytes) {
        return digest(bytes.array(), bytes.arrayOffset() + bytes.position(), bytes.remaining());
    }

    private static String digest(byte[] bytes, int offset, int length) {
        CRC32 crc = new CRC32();
        crc.update(bytes, offset, length);
        return length + "#" + Long.toHexString(crc.getValue());
    }

    private static int length(SplittableRandom random, int longest) {
        int most = random.nextInt(8) == 0 ? longest >> random.nextInt(8) : Math.min(longest, 70);
        return random.nextInt(most + 1);
    }

    private static long optional(SplittableRandom random) {
        return random.nextBoolean() ? 0 : random.nextLong() >> random.nextInt(Long.SIZE);
    }
}
