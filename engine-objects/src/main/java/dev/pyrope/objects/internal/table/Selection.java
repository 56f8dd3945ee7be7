package dev.pyrope.objects.internal.table;

import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongConsumer;
import java.util.function.LongPredicate;
import java.util.random.RandomGenerator;
import java.util.stream.LongStream;

/**
 * The entries that count, and the ways to visit their positions.
 *
 * @param size how many of the entries pass the test
 */
public record Selection(Entries entries, int size, LongPredicate test) {
    /** Drawing beats listing all positions when less than one in so many is wanted. */
    private static final int FEW = 4;

    public static Selection all(Entries entries) {
        return new Selection(entries, entries.size(), at -> true);
    }

    public void forEach(LongConsumer visitor) {
        for (long at = entries.first(); at != Entries.NONE; at = entries.next(at)) {
            if (test.test(at)) {
                visitor.accept(at);
            }
        }
    }

    public long scan(long cursor, int count, LongConsumer visitor) {
        if (count <= 0) {
            throw new IllegalArgumentException("A scan's count must be positive: " + count);
        }
        return entries.scan(cursor, count, at -> {
            if (test.test(at)) {
                visitor.accept(at);
            }
        });
    }

    public void sample(int count, LongConsumer visitor) {
        checkCount(count);
        RandomGenerator random = ThreadLocalRandom.current();
        if (count >= size) {
            forEach(visitor);
        } else if (count == 1) {
            visitor.accept(draw(random));
        } else if (count < size / FEW) {
            LongStream.generate(() -> draw(random)).distinct().limit(count).forEachOrdered(visitor);
        } else {
            long[] left = positions();
            for (int taken = 0; taken < count; taken++) {
                int chosen = random.nextInt(taken, size);
                visitor.accept(left[chosen]);
                left[chosen] = left[taken];
            }
        }
    }

    public void sampleWithRepeats(int count, LongConsumer visitor) {
        checkCount(count);
        RandomGenerator random = ThreadLocalRandom.current();
        long[] all = count < size / FEW ? null : positions();
        for (int taken = 0; taken < count && size > 0; taken++) {
            visitor.accept(all == null ? draw(random) : all[random.nextInt(size)]);
        }
    }

    private long draw(RandomGenerator random) {
        long at;
        do {
            at = entries.random(random);
        } while (!test.test(at));
        return at;
    }

    private long[] positions() {
        LongStream.Builder positions = LongStream.builder();
        forEach(positions);
        return positions.build().toArray();
    }

    private static void checkCount(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("A sample's count must not be negative: " + count);
        }
    }
}
