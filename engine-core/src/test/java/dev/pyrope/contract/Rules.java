package dev.pyrope.contract;

import static dev.pyrope.testing.Data.MIB;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.testing.Data;
import dev.pyrope.testing.ManualClock;
import org.junit.jupiter.api.AfterEach;

/** One part of the contract. Each test gets a fresh engine of the smallest budget, and a session on it. */
abstract class Rules {
    final ManualClock clock = new ManualClock();
    final long soon = clock.millis() + 1000;
    final Slice key = Slice.of("key");
    final SessionContract.Engine engine;
    final Session session;

    Rules(SessionContract contract) {
        engine = contract.open(16 * MIB, clock);
        session = openSession();
    }

    @AfterEach
    void closeEngine() {
        engine.closer().run();
    }

    final Session openSession() {
        return engine.sessions().get();
    }

    final void store(String value) {
        Data.put(session, key, value);
    }

    final void store(String value, long expiresAt, long etag) {
        session.upsert(
                key,
                new Fill(
                        shape -> shape.length(value.length())
                                .expiresAt(expiresAt)
                                .etag(etag),
                        target -> target.putBytes(0, Slice.of(value))));
    }

    /** Null if the key is absent. */
    final Stored stored() {
        return Data.inspect(session, key, Stored::of);
    }

    /** All that a value holds. */
    record Stored(String text, long expiresAt, long etag) {
        Stored(String text) {
            this(text, Value.NO_EXPIRY, Value.NO_ETAG);
        }

        static Stored of(Value value) {
            return new Stored(Data.text(value.toByteArray()), value.expiresAt(), value.etag());
        }
    }
}
