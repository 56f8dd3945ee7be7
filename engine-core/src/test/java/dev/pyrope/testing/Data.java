package dev.pyrope.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;

/** Short ways to make keys and values, and to look at what a session holds. */
public final class Data {
    public static final int KIB = 1 << 10;
    public static final int MIB = 1 << 20;

    private Data() {}

    public static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    public static String text(byte[] bytes) {
        return bytes == null ? null : new String(bytes, UTF_8);
    }

    public static Slice key(int number) {
        return Slice.of("key:" + number);
    }

    /** The same arguments give the same bytes. */
    public static byte[] noise(long seed, int length) {
        byte[] bytes = new byte[length];
        new SplittableRandom(seed).nextBytes(bytes);
        return bytes;
    }

    /** A generator with a fresh seed, which it prints. Replay a failure with {@code -Dseed=N}. */
    public static SplittableRandom seeded(String test) {
        long seed = Long.getLong("seed", new SplittableRandom().nextLong());
        System.out.println(test + ": -Dseed=" + seed);
        return new SplittableRandom(seed);
    }

    @SafeVarargs
    public static <T> T anyOf(SplittableRandom random, T... choices) {
        return choices[random.nextInt(choices.length)];
    }

    public static void put(Session session, Slice key, String value) {
        session.upsert(key, Slice.of(value));
    }

    /** What the function makes of the key's value, or null if there is none. */
    public static <T> T inspect(Session session, Slice key, Function<Value, T> function) {
        AtomicReference<T> result = new AtomicReference<>();
        session.read(key, value -> result.set(function.apply(value)));
        return result.get();
    }

    public static byte[] bytesAt(Session session, Slice key) {
        return inspect(session, key, Value::toByteArray);
    }

    public static String textAt(Session session, Slice key) {
        return text(bytesAt(session, key));
    }

    public static Long numberAt(Session session, Slice key) {
        return inspect(session, key, value -> value.getLong(0));
    }

    /** The keys of a whole scan, in the order visited. */
    public static List<String> scanKeys(Session session, int count) {
        List<String> keys = new ArrayList<>();
        long cursor = 0;
        do {
            cursor = session.scan(cursor, count, (key, value) -> keys.add(key.toString()));
        } while (cursor != 0);
        return keys;
    }
}
