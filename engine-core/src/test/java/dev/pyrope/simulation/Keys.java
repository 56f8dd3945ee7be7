package dev.pyrope.simulation;

import dev.pyrope.Slice;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** The keys that one run uses, by number. A few are longer than a record holds inline, or than a page. */
final class Keys {
    private final List<byte[]> keys = new ArrayList<>();
    private final Map<ByteBuffer, Integer> numbers = new HashMap<>();

    Keys(int count, SplittableRandom random) {
        while (keys.size() < count) {
            byte[] key = new byte[anyLength(random)];
            random.nextBytes(key);
            if (numbers.putIfAbsent(ByteBuffer.wrap(key), keys.size()) == null) {
                keys.add(key);
            }
        }
    }

    int count() {
        return keys.size();
    }

    Slice get(int number) {
        return Slice.of(keys.get(number));
    }

    int numberOf(Slice key) {
        Integer number = numbers.get(ByteBuffer.wrap(key.toByteArray()));
        if (number == null) {
            throw new AssertionError("The store holds a key of " + key.length() + " bytes that nobody wrote");
        }
        return number;
    }

    private static int anyLength(SplittableRandom random) {
        return switch (random.nextInt(100)) {
            case 0 -> random.nextInt(4000, 9000);
            case 1, 2 -> random.nextInt(1010, 1040);
            default -> random.nextInt(35);
        };
    }
}
