package dev.pyrope.simulation;

import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.testing.Tape;
import java.util.Arrays;

/** One operation on a key as an object's, which checks all that it is shown. Null stands for an absent key. */
record TapeEdit(Method method, Item old, Item next) {
    enum Method {
        READ,
        UPDATE,
        /** Throws once it has made its change, which must be kept and logged all the same. */
        UPDATE_AND_THROW,
        SHRINK,
        UPSERT,
        CHANGE_EXPIRY
    }

    private static final class Abandoned extends RuntimeException {
        private static final long serialVersionUID = 1;
    }

    void run(StoreSession session, Slice key) {
        switch (method) {
            case READ -> check(Tape.at(session, key));
            case UPDATE -> session.update(key, Tape.TYPE, this::splice);
            case SHRINK -> session.shrink(key, Tape.TYPE, this::splice);
            case UPSERT -> session.upsert(key, Tape.TYPE, new Tape(next.bytes()), next.expiresAt());
            case CHANGE_EXPIRY ->
                session.changeExpiry(
                        key, found -> found == old.expiresAt() ? next.expiresAt() : fail("expiry %d", found));
            case UPDATE_AND_THROW -> {
                try {
                    session.update(key, Tape.TYPE, (tape, log) -> {
                        splice(tape, log);
                        throw new Abandoned();
                    });
                    fail("The exception was lost");
                } catch (Abandoned expected) {
                    // The change is checked by whatever reads the key next.
                }
            }
        }
    }

    private void splice(Tape tape, ByteSink log) {
        byte[] found = tape.bytes();
        check(found.length == 0 ? null : found);
        byte[] wanted = next == null ? new byte[0] : next.bytes();
        int same = Math.max(0, Arrays.mismatch(found, wanted));
        tape.splice(same, found.length - same, new byte[0], log);
        tape.splice(same, 0, Arrays.copyOfRange(wanted, same, wanted.length), log);
    }

    private void check(byte[] found) {
        if (!Arrays.equals(found, old == null ? null : old.bytes())) {
            fail("%s found %s", this, found == null ? null : Item.tape(found, 0));
        }
    }
}
