package dev.pyrope.internal.keyspace;

import dev.pyrope.internal.log.LogRecord;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Queue;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Gives out keyspace ids. Clearing a keyspace retires its id, which makes all its records garbage at once. The id is
 * used again when the log has been cut beyond the last of them.
 */
public final class Keyspaces {
    /** Half of the ids are for names, so that a new name never has to wait for a retired id. */
    private static final int MAX_NAMES = (LogRecord.MAX_KEYSPACE + 1) / 2;

    private static final int MAX_RETIRED = LogRecord.MAX_KEYSPACE + 1 - MAX_NAMES;

    private record Retired(int id, long logTail) {}

    private final Queue<Retired> retired = new ArrayDeque<>();
    private final Queue<Integer> freeIds = new ArrayDeque<>();
    private int idsMade;
    private int names;

    // Written under this object's lock.
    private volatile @Nullable Contents[] byId = new Contents[16];
    private volatile @Nullable Binding[] byNumber = new Binding[16];

    /** Makes an empty keyspace. The caller sees to it that each name is added once. */
    public synchronized Binding add(String name) {
        if (names == MAX_NAMES) {
            throw new IllegalStateException("A store can't have more than " + MAX_NAMES + " keyspaces");
        }
        Binding binding = new Binding(this, name, names, newContents());
        byNumber = with(byNumber, names++, binding);
        return binding;
    }

    /** The contents with the id that a record carries, or null if that is retired. */
    public @Nullable Contents withId(int id) {
        return byId[id];
    }

    /** Adds up a count over all keyspaces. */
    public long sum(ToLongFunction<Contents> count) {
        long sum = 0;
        for (Binding binding : byNumber) {
            sum += binding == null ? 0 : count.applyAsLong(binding.contents());
        }
        return sum;
    }

    /** False if too many ids are retired, until compaction has freed one. */
    public synchronized boolean canClear() {
        return retired.size() < MAX_RETIRED;
    }

    /** Empties a keyspace, in the store's exclusive mode, if it {@link #canClear}. */
    public synchronized void clear(Binding binding, long logTail) {
        Contents old = binding.contents();
        if (old.wasEverWritten()) {
            byId = with(byId, old.id(), null);
            retired.add(new Retired(old.id(), logTail));
            binding.rebind(newContents());
        }
    }

    /** Exchanges two keyspaces' contents, in the store's exclusive mode. */
    @SuppressWarnings("ReferenceEquality")
    public void swap(Binding one, Binding other) {
        if (one != other) {
            Contents first = one.contents();
            one.rebind(other.contents());
            other.rebind(first);
        }
    }

    /** Frees the retired ids that no record at or above the log's beginning carries. */
    public synchronized void recycle(long logBegin) {
        for (Retired next = retired.peek(); next != null && next.logTail <= logBegin; next = retired.peek()) {
            freeIds.add(retired.remove().id);
        }
    }

    private Contents newContents() {
        Contents contents = new Contents(freeIds.isEmpty() ? idsMade++ : freeIds.remove());
        byId = with(byId, contents.id(), contents);
        return contents;
    }

    private static <T> @Nullable T[] with(@Nullable T[] array, int index, @Nullable T element) {
        @Nullable T[] roomy = index < array.length ? array : Arrays.copyOf(array, 2 * array.length);
        roomy[index] = element;
        return roomy;
    }
}
