package dev.pyrope.examples.extension;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.extension.CommandException;
import dev.pyrope.extension.Invocation;

/** A key's number in decimal, as GET and INCRBY know it. An absent key counts as 0. */
final class Counter {
    private final StoreSession session;
    private final Slice key;
    private long number;
    private long expiresAt = Value.NO_EXPIRY;

    /** Reads the key at this index. */
    Counter(Invocation call, int index) {
        session = call.session();
        key = call.argument(index);
        session.read(key, value -> {
            number = parse(value);
            expiresAt = value.expiresAt();
        });
    }

    long number() {
        return number;
    }

    long expiresAt() {
        return expiresAt;
    }

    void set(long newNumber, long newExpiry) {
        session.upsert(key, Slice.of(Long.toString(newNumber)), newExpiry);
    }

    static long sum(long one, long other) {
        try {
            return Math.addExact(one, other);
        } catch (ArithmeticException overflow) {
            throw new CommandException("the result would overflow");
        }
    }

    private static long parse(Value value) {
        try {
            return Long.parseLong(new String(value.toByteArray(), US_ASCII));
        } catch (NumberFormatException invalid) {
            throw new CommandException("value is not an integer or out of range");
        }
    }
}
