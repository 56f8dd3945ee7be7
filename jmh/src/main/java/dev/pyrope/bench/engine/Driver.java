package dev.pyrope.bench.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.bench.method.Dataset;
import java.util.Arrays;
import java.util.SplittableRandom;

/** One thread's work, the same for every contender: it builds each key in a buffer, and checks each value it reads. */
final class Driver {
    static final int BATCH = 64;

    private final Client client;
    private final int keys;
    private final SplittableRandom random = new SplittableRandom();
    private final byte[] key = Dataset.FIRST_KEY.getBytes(US_ASCII);
    private final byte[] value = Dataset.FIRST_VALUE.getBytes(US_ASCII);
    private final byte[][] batch = new byte[BATCH][];

    Driver(Client client, int keys) {
        this.client = client;
        this.keys = keys;
        Arrays.setAll(batch, unused -> key.clone());
    }

    void load() {
        for (int number = 0; number < keys; number++) {
            upsert(number);
        }
    }

    void upsert() {
        upsert(Dataset.pick(random, keys));
    }

    void read() {
        randomize(key);
        readAndCheck(key);
    }

    void readBatch() {
        for (byte[] next : batch) {
            randomize(next);
        }
        client.expect(batch);
        for (byte[] next : batch) {
            readAndCheck(next);
        }
    }

    private void upsert(int number) {
        long stamp = Dataset.stamp(number);
        Dataset.putWord(key, Dataset.KEY_STAMP_OFFSET, stamp);
        Dataset.putWord(value, 0, stamp);
        client.upsert(key, value);
    }

    private void randomize(byte[] target) {
        Dataset.putWord(target, Dataset.KEY_STAMP_OFFSET, Dataset.stamp(Dataset.pick(random, keys)));
    }

    private void readAndCheck(byte[] wanted) {
        if (!client.read(wanted, value)
                || Dataset.getWord(value, 0) != Dataset.getWord(wanted, Dataset.KEY_STAMP_OFFSET)) {
            throw new IllegalStateException("The value of " + new String(wanted, US_ASCII) + " is missing or wrong");
        }
    }
}
