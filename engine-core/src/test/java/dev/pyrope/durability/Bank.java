package dev.pyrope.durability;

import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.numberAt;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.testing.Add;
import dev.pyrope.testing.Stamp;
import java.util.HashMap;
import java.util.Map;
import java.util.SplittableRandom;

/**
 * Tellers move money between shared accounts, and each counts its transfers. What a teller's nth transfer does follows
 * from the seed, so the counts alone say what every key must hold. Each transfer also files a receipt, which makes the
 * store spill and leaves garbage for compaction.
 */
record Bank(long seed, int tellers) {
    private static final int ACCOUNTS = 2000;
    private static final int BUSY_ACCOUNTS = 8;
    private static final int RECEIPTS_KEPT = 1000;

    private record Transfer(Slice from, Slice to, long amount, Stamp receipt) {}

    /** Makes a teller's next transfer. They are numbered from one. */
    void transfer(StoreSession session, int teller, int number) {
        Transfer transfer = plan(teller, number);
        Slice counter = counter(teller);
        Slice receipt = receipt(teller, number);
        session.transaction()
                .writes(transfer.from)
                .writes(transfer.to)
                .writes(counter)
                .writes(receipt)
                .run(() -> {
                    session.modify(transfer.from, new Add(-transfer.amount));
                    session.upsert(receipt, transfer.receipt.toSlice());
                    session.modify(counter, new Add(1));
                    session.modify(transfer.to, new Add(transfer.amount));
                });
        session.modify(echo(teller), new Add(1));
    }

    /** Checks that the store holds a prefix of each teller's work, exactly once, and returns the prefixes' lengths. */
    int[] audit(Store store) {
        int[] counts = new int[tellers];
        Map<String, Long> numbers = new HashMap<>();
        Map<String, Stamp> receipts = new HashMap<>();
        try (StoreSession session = store.openSession()) {
            for (int teller = 0; teller < tellers; teller++) {
                Long count = numberAt(session, counter(teller));
                Long echoes = numberAt(session, echo(teller));
                counts[teller] = count == null ? 0 : count.intValue();
                assertThat(counts[teller] - (echoes == null ? 0 : echoes))
                        .as("transfers of teller %d that the operation after them is missing for", teller)
                        .isBetween(0L, 1L);
                numbers.compute(echo(teller).toString(), (name, absent) -> echoes);
                replay(teller, counts[teller], numbers, receipts);
            }
            assertThat(store.size()).isEqualTo(numbers.size() + receipts.size());
            checkScan(session, numbers, receipts);
        }
        return counts;
    }

    private void replay(int teller, int count, Map<String, Long> numbers, Map<String, Stamp> receipts) {
        for (int number = 1; number <= count; number++) {
            Transfer transfer = plan(teller, number);
            numbers.merge(transfer.from.toString(), -transfer.amount, Long::sum);
            numbers.merge(transfer.to.toString(), transfer.amount, Long::sum);
            numbers.merge(counter(teller).toString(), 1L, Long::sum);
            receipts.put(receipt(teller, number).toString(), transfer.receipt);
        }
    }

    private static void checkScan(StoreSession session, Map<String, Long> numbers, Map<String, Stamp> receipts) {
        long cursor = 0;
        do {
            cursor = session.scan(cursor, 500, (key, value) -> {
                Stamp receipt = receipts.remove(key.toString());
                Object expected = receipt != null ? receipt : numbers.remove(key.toString());
                Object found = receipt != null ? Stamp.verify(receipt.owner(), value) : (Object) value.getLong(0);
                if (!found.equals(expected)) {
                    throw new AssertionError(key + " holds " + found + ", not " + expected);
                }
            });
        } while (cursor != 0);
        assertThat(numbers).as("missing").isEmpty();
        assertThat(receipts).as("missing").isEmpty();
    }

    private Transfer plan(int teller, int number) {
        SplittableRandom random = new SplittableRandom(seed + ((long) teller << 32) + number);
        int length = Stamp.MIN_LENGTH + random.nextInt(random.nextInt(100) == 0 ? 6000 : 1000);
        return new Transfer(account(random), account(random), random.nextLong(), new Stamp(teller, number, length));
    }

    private static Slice account(SplittableRandom random) {
        return key(random.nextInt(random.nextBoolean() ? BUSY_ACCOUNTS : ACCOUNTS));
    }

    private static Slice counter(int teller) {
        return Slice.of("transfers:" + teller);
    }

    /** Counts the transfers too, but outside their transactions. */
    private static Slice echo(int teller) {
        return Slice.of("echo:" + teller);
    }

    private static Slice receipt(int teller, int number) {
        return Slice.of("receipt:" + teller + ":" + number % RECEIPTS_KEPT);
    }
}
