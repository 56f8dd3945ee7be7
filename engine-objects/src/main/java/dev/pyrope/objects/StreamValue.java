package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A log of entries in the order of their IDs, with groups of consumers that share the work of reading it. An entry is a
 * list of fields, each followed by its value. Entries lie in blocks, and finding one takes logarithmic time.
 *
 * <pre>{@code
 * CollectionType.STREAM.update(session, key, stream -> stream.add(stream.nextId(), List.of(field, value)));
 * CollectionType.STREAM.update(session, key, stream -> stream.addGroup(workers)
 *         .addConsumer(ann, System.currentTimeMillis())
 *         .deliver(10, true, (id, fieldsAndValues) -> System.out.println(id + " " + fieldsAndValues)));
 * }</pre>
 *
 * <p>Unlike other collections a stream may exist with no entries. Any change brings it into existence. Once it exists,
 * only adding or removing entries trips a {@link dev.pyrope.Watch}; a change to its groups or its history doesn't.
 *
 * <p>See {@link CollectionType} for the rules of all collections. Only Pyrope implements this.
 */
public interface StreamValue {
    /** The most bytes in one entry's fields and values: 1 GiB. */
    int MAX_ENTRY_LENGTH = 1 << 30;

    /** False for an absent key. */
    boolean exists();

    /** The number of entries. */
    long size();

    /** The number of blocks that hold the entries. */
    int blockCount();

    /** The first entry's ID, or {@link StreamId#MIN} if there is none. */
    StreamId firstId();

    /** The last entry's ID, or {@link StreamId#MIN} if there is none. */
    StreamId lastId();

    /** The ID that was added last, even if its entry is gone, or {@link StreamId#MIN}. A new entry's must be greater. */
    StreamId lastAddedId();

    /** The greatest ID that {@link #remove} has removed, or {@link StreamId#MIN}. */
    StreamId maxRemovedId();

    /** How many entries were ever added, as an unsigned number. */
    long entriesAdded();

    /**
     * Sets {@link #lastAddedId}, {@link #entriesAdded} and {@link #maxRemovedId}, as for a copy of another stream.
     *
     * @throws IllegalArgumentException if an entry comes after {@code lastAddedId}, or there are more than were added
     */
    void setHistory(StreamId lastAddedId, long entriesAdded, StreamId maxRemovedId);

    /**
     * An ID for a new entry: the first of the store's present millisecond, or the one after {@link #lastAddedId} if that
     * is greater or the stream belongs to no key. It is not reserved.
     *
     * @throws ArithmeticException if the stream has used {@link StreamId#MAX}
     */
    StreamId nextId();

    /** Appends an entry as {@link #add(StreamId, List, long, long)} does, in blocks of 100 entries and 4 KiB. */
    default void add(StreamId id, List<Slice> fieldsAndValues) {
        add(id, fieldsAndValues, 100, 4096);
    }

    /**
     * Appends an entry. It starts a new block if the last one has reached either limit, where 0 is no limit.
     *
     * @param blockEntries counts the entries that were removed from the block too
     * @param blockBytes is measured as by Redis's {@code stream-node-max-bytes}
     * @throws IllegalArgumentException unless the ID is after {@link #lastAddedId}, and there are one or more pairs of
     *     field and value, within {@link #MAX_ENTRY_LENGTH}
     */
    void add(StreamId id, List<Slice> fieldsAndValues, long blockEntries, long blockBytes);

    /** Whether there is an entry with this ID. */
    boolean contains(StreamId id);

    /** Removes an entry, and returns whether it was there. It stays pending in the groups where it was. */
    boolean remove(StreamId id);

    /**
     * Removes the oldest entries until at most this many are left, and returns how many went. Like all trimming, it
     * leaves them pending in the groups where they were.
     *
     * @throws IllegalArgumentException if the size is negative
     */
    long trimToSize(long size);

    /** Removes the entries before this ID, and returns how many went. */
    long trimBefore(StreamId id);

    /** Like {@link #trimToSize}, but removes only whole blocks, and at most {@code limit} entries. */
    long trimBlocksToSize(long size, long limit);

    /** Like {@link #trimBefore}, but removes only whole blocks, and at most {@code limit} entries. */
    long trimBlocksBefore(StreamId id, long limit);

    /**
     * Shows at most {@code limit} entries from {@code min} to {@code max}, both included, and returns how many. The
     * visitor is given an ID, and a list of fields and values that is valid until it returns.
     *
     * @throws IllegalStateException if the visitor tries to change the stream
     */
    long forEach(StreamId min, StreamId max, long limit, BiConsumer<StreamId, List<Slice>> visitor);

    /** Like {@link #forEach}, from {@code max} down. */
    long forEachDescending(StreamId min, StreamId max, long limit, BiConsumer<StreamId, List<Slice>> visitor);

    /** The size of {@link #groups}, in constant time. */
    int groupCount();

    /** The present groups, in the order of their names' bytes. The list can't be changed. */
    List<StreamGroup> groups();

    /** The group of this name, or null if there is none. */
    @Nullable
    StreamGroup group(Slice name);

    /** The group of this name. If there is none it is created, to deliver from the first entry on. */
    StreamGroup addGroup(Slice name);

    /** Removes a group with its consumers, and returns whether it was there. */
    boolean removeGroup(Slice name);
}
