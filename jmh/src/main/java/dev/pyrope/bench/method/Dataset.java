package dev.pyrope.bench.method;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.SplittableRandom;

/**
 * The keys and values. Each pair carries a stamp, its number as eight digits, so that every read can be checked:
 *
 * <pre>
 * key    key:0000<b>00001234</b>
 * value  <b>00001234</b>vvvvvvvvvvvvvvvvvvvvvvvv
 * </pre>
 *
 * <p>Stamps are computed, since a table of keys would add a cache miss of its own to every operation.
 */
public final class Dataset {
    public static final int MAX_KEYS = 100_000_000;

    public static final String FIRST_KEY = "key:000000000000";
    public static final String FIRST_VALUE = "00000000vvvvvvvvvvvvvvvvvvvvvvvv";

    public static final int KEY_STAMP_OFFSET = 8;

    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private Dataset() {}

    /** A uniformly random number below {@code keys}, with no division. */
    public static int pick(SplittableRandom random, int keys) {
        return (int) Math.multiplyHigh(random.nextLong() >>> 1, 2L * keys);
    }

    /** The number's eight ASCII digits as a little-endian word. */
    public static long stamp(int number) {
        // Each step splits every lane of the word in two: 8 digits, 4, 2, 1. A multiply and shift is a division.
        long fours = (number / 10_000) | ((long) (number % 10_000) << 32);
        long hundreds = ((fours * 10_486) >>> 20) & 0x0000007F_0000007FL;
        long twos = hundreds | ((fours - 100 * hundreds) << 16);
        long tens = ((twos * 103) >>> 10) & 0x000F_000F_000F_000FL;
        return tens | ((twos - 10 * tens) << 8) | 0x30303030_30303030L;
    }

    /** The numbers below {@code keys}, in a random order. */
    public static int[] shuffled(int keys) {
        SplittableRandom random = new SplittableRandom();
        int[] numbers = new int[keys];
        for (int number = 0; number < keys; number++) {
            int place = pick(random, number + 1);
            numbers[number] = numbers[place];
            numbers[place] = number;
        }
        return numbers;
    }

    public static String key(int number) {
        return stamped(FIRST_KEY, KEY_STAMP_OFFSET, number);
    }

    public static String value(int number) {
        return stamped(FIRST_VALUE, 0, number);
    }

    private static String stamped(String first, int offset, int number) {
        byte[] bytes = first.getBytes(US_ASCII);
        putWord(bytes, offset, stamp(number));
        return new String(bytes, US_ASCII);
    }

    public static long getWord(byte[] bytes, int offset) {
        return (long) WORDS.get(bytes, offset);
    }

    public static void putWord(byte[] bytes, int offset, long word) {
        WORDS.set(bytes, offset, word);
    }
}
