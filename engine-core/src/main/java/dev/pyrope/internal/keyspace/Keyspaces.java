package dev.pyrope.internal.keyspace;

import dev.pyrope.internal.keyspace.KeyspaceTable.Name;
import dev.pyrope.internal.keyspace.KeyspaceTable.Retired;
import dev.pyrope.internal.log.LogRecord;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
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

    private final Queue<Retired> retired = new ArrayDeque<>();
    private final Queue<Integer> freeIds = new ArrayDeque<>();
    private int idsMade;
    private int names;

    // Written under this object's lock.
    private volatile @Nullable Contents[] byId = new Contents[16];
    private volatile @Nullable Binding[] byNumber = new Binding[16];

    public Keyspaces(KeyspaceTable table) {
        BitSet taken = new BitSet();
        for (Name saved : table.names()) {
            Contents contents = new Contents(saved.id());
            contents.restore(saved);
            byId = with(byId, saved.id(), contents);
            byNumber = with(byNumber, names, new Binding(this, saved.name(), names, contents));
            names++;
            taken.set(saved.id());
        }
        retired.addAll(table.retired());
        retired.forEach(old -> taken.set(old.id()));
        idsMade = taken.length();
        byId = Arrays.copyOf(byId, Math.max(byId.length, idsMade));
        for (int id = taken.nextClearBit(0); id < idsMade; id = taken.nextClearBit(id + 1)) {
            freeIds.add(id);
        }
    }

    /**
     * Makes an empty keyspace. The caller sees to it that each name is added once.
     *
     * @param announce told of the names in the order of their numbers
     */
    public synchronized Binding add(String name, Consumer<Binding> announce) {
        if (names == MAX_NAMES) {
            throw new IllegalStateException("A store can't have more than " + MAX_NAMES + " keyspaces");
        }
        Binding binding = new Binding(this, name, names, newContents());
        byNumber = with(byNumber, names++, binding);
        announce.accept(binding);
        return binding;
    }

    public synchronized int count() {
        return names;
    }

    public Binding withNumber(int number) {
        return Objects.requireNonNull(byNumber[number]);
    }

    /**
     * Called inside the gate, just before the cut that starts a version. The result gives the table as of that cut, once
     * the operations that began before it have ended.
     */
    public synchronized Supplier<KeyspaceTable> beforeCut(long version) {
        List<Supplier<Name>> rows = Arrays.stream(byNumber, 0, names)
                .map(binding -> rowOf(Objects.requireNonNull(binding), version))
                .toList();
        List<Retired> retiredThen = List.copyOf(retired);
        return () -> new KeyspaceTable(rows.stream().map(Supplier::get).toList(), retiredThen);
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

    /** Adds up a count over the keyspaces that are not {@linkplain Binding#isReserved reserved}. */
    public long sumUnreserved(ToLongFunction<Contents> count) {
        long sum = 0;
        for (Binding binding : byNumber) {
            sum += binding == null || binding.isReserved() ? 0 : count.applyAsLong(binding.contents());
        }
        return sum;
    }

    /** False if too many ids are retired, until compaction has freed one. */
    public synchronized boolean canClear() {
        return retired.size() < MAX_RETIRED;
    }

    /** Whether compaction should run for the sake of the retired ids. */
    public synchronized boolean isShortOfIds() {
        return retired.size() > MAX_RETIRED / 2;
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
        for (Retired next = retired.peek(); next != null && next.logTail() <= logBegin; next = retired.peek()) {
            freeIds.add(retired.remove().id());
        }
    }

    private static Supplier<Name> rowOf(Binding binding, long version) {
        Contents contents = binding.contents();
        Counts resting = contents.tally(version).read();
        return () -> new Name(
                binding.name(),
                contents.id(),
                contents.wasEverWritten(),
                resting.plus(contents.tally(version - 1).read()));
    }

    private Contents newContents() {
        Contents contents = new Contents(freeIds.isEmpty() ? idsMade++ : freeIds.remove());
        byId = with(byId, contents.id(), contents);
        return contents;
    }

    private static <T> @Nullable T[] with(@Nullable T[] array, int index, @Nullable T element) {
        @Nullable T[] roomy = index < array.length ? array : Arrays.copyOf(array, 2 * index);
        roomy[index] = element;
        return roomy;
    }
}
