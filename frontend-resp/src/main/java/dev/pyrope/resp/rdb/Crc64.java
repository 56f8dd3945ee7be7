package dev.pyrope.resp.rdb;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/** The CRC with Jones's polynomial, reflected, that starts at 0 and is not inverted. */
final class Crc64 {
    private static final long POLYNOMIAL = 0x95ac9329ac4bc9b5L;
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    /** At {@code 256 * n + b}: the remainder of the byte {@code b} followed by {@code n} zero bytes. */
    private static final long[] TABLE = table();

    private Crc64() {}

    /** The checksum of what came before, extended by a range. */
    static long update(long before, byte[] bytes, int offset, int length) {
        long crc = before;
        int end = offset + length;
        int at = offset;
        for (; at <= end - Long.BYTES; at += Long.BYTES) {
            long word = crc ^ (long) LONG.get(bytes, at);
            crc = 0;
            for (int place = 0; place < Long.BYTES; place++) {
                crc ^= TABLE[256 * (7 - place) + ((int) (word >>> (8 * place)) & 0xff)];
            }
        }
        for (; at < end; at++) {
            crc = TABLE[(int) (crc ^ bytes[at]) & 0xff] ^ (crc >>> 8);
        }
        return crc;
    }

    private static long[] table() {
        long[] table = new long[256 * Long.BYTES];
        for (int index = 0; index < table.length; index++) {
            long remainder = index < 256 ? index : table[index - 256];
            for (int bit = 0; bit < 8; bit++) {
                remainder = (remainder >>> 1) ^ (-(remainder & 1) & POLYNOMIAL);
            }
            table[index] = remainder;
        }
        return table;
    }
}
