package dev.pyrope.durability;

import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.key;
import static dev.pyrope.testing.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.KeyBatch;
import dev.pyrope.Keyspace;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import java.util.Arrays;

/** Keys numbered from zero, with incompressible values that follow from the number and the version. */
record Records(int count, int length, int version) {
    Records(int count, int length) {
        this(count, length, 0);
    }

    Records rewritten() {
        return new Records(count, length, version + 1);
    }

    long bytes() {
        return (long) count * length;
    }

    byte[] value(int number) {
        return noise((long) version << 32 | number, length);
    }

    void writeTo(Keyspace keyspace) {
        writeTo(keyspace, Value.NO_EXPIRY);
    }

    void writeTo(Keyspace keyspace, long expiresAt) {
        try (Session session = keyspace.openSession()) {
            for (int number = 0; number < count; number++) {
                session.upsert(key(number), Slice.of(value(number)), expiresAt);
            }
        }
    }

    void check(Session session, int number) {
        if (!Arrays.equals(bytesAt(session, key(number)), value(number))) {
            throw new AssertionError("Key " + number + " does not have its value of " + this);
        }
    }

    /** The keyspace holds these and nothing else. */
    void checkAllIn(Keyspace keyspace) {
        try (Session session = keyspace.openSession()) {
            for (int number = 0; number < count; number++) {
                check(session, number);
            }
            assertThat(session.size()).isEqualTo(count);
        }
    }

    static KeyBatch batch(Session session, int... numbers) {
        KeyBatch batch = session.newKeyBatch();
        Arrays.stream(numbers).forEach(number -> batch.add(key(number)));
        return batch;
    }
}
