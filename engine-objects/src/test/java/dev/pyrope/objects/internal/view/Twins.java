package dev.pyrope.objects.internal.view;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.ByteSink;
import dev.pyrope.Session;
import java.util.List;
import java.util.function.Consumer;

/**
 * A collection twice over: one that callbacks change, and one that gets only the logged operations, as in a recovery. A
 * test compares both with its model, and now and then has either go through its serialized form.
 */
public final class Twins<T, V> {
    private final ViewedType<T, V> type;
    private final Session clock;
    private T original;
    private T replayed;

    /** For a type that never asks for the time. */
    public Twins(ViewedType<T, V> type) {
        this(type, null);
    }

    /** Callbacks see the time of the session. */
    public Twins(ViewedType<T, V> type, Session clock) {
        this.type = type;
        this.clock = clock;
        original = type.create();
        replayed = type.create();
    }

    /** Changes the one, replays that on the other, and returns the number of bytes that were logged. */
    public int update(Consumer<? super V> updater) {
        Bytes log = new Bytes();
        try {
            lend(original, log, updater);
            return log.remaining();
        } finally {
            while (log.remaining() > 0) {
                type.operate(replayed, log);
            }
        }
    }

    /** Shows each of the two to the reader. */
    public void read(Consumer<? super V> reader) {
        lend(original, null, reader);
        lend(replayed, null, reader);
    }

    public void reloadOriginal() {
        original = reload(original);
    }

    public void reloadReplayed() {
        replayed = reload(replayed);
    }

    public byte[] serialized() {
        Bytes bytes = new Bytes();
        type.serialize(original, bytes);
        return bytes.toByteArray();
    }

    /** What the type says that the original takes. */
    public long size() {
        return type.size(original);
    }

    /** The type may understate a size by a few percent at most, and overstate it by a quarter. */
    public void assertTrueSize() {
        for (T object : List.of(original, replayed)) {
            long weighed = HeapSize.of(object);
            assertThat(type.size(object)).isBetween(weighed * 97 / 100 - 32, weighed * 5 / 4 + 256);
        }
    }

    private T reload(T object) {
        Bytes bytes = new Bytes();
        type.serialize(object, bytes);
        T copy = type.deserialize(bytes);
        assertThat(bytes.remaining()).as("bytes left unread").isZero();
        return copy;
    }

    private void lend(T object, ByteSink log, Consumer<? super V> callback) {
        Loan<T> loan = new Loan<>(object, type::size, clock, log);
        try {
            callback.accept(type.view(loan));
        } finally {
            loan.end();
        }
    }
}
