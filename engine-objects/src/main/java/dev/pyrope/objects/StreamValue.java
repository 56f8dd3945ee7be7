package dev.pyrope.objects;

import dev.pyrope.Slice;
import java.util.List;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A log of entries in the order of their IDs, with groups of consumers that share the work of reading it. An entry is a
 * list of fields, each followed by its value. Finding one takes logarithmic time.
 *
 * <p>Unlike other collections a stream may exist with no entries. Any change brings it into existence.
 */
public interface StreamValue {
    /** A number of entries that can't be worked out, because some were removed. */
    long UNKNOWN = -1;

    /** The most bytes in one entry's fields and values: 1 GiB. */
    int MAX_ENTRY_LENGTH = 1 << 30;

    /** False for an absent key. */
    boolean exists();

    /** Makes the stream exist, if it doesn't. */
    void create();

    /** The number of entries. */
    long size();

    /** The number of blocks that hold the entries. */
    int blockCount();

    /** The first entry's ID, or {@link StreamId#MIN} if there is none. */
    StreamId firstId();

    /** The last entry's ID, or {@link StreamId#MIN} if there is none. */
    StreamId lastId();

    /** The ID that was added last, even if its entry is gone. A new entry's must be greater. */
    StreamId lastAddedId();

    /** The greatest ID that {@link #remove} has removed, or {@link StreamId#MIN}. */
    StreamId maxRemovedId();

    /** How many entries were ever added. */
    long entriesAdded();

    /** How many entries were ever added up to and with this ID, or {@link #UNKNOWN} if it would take counting them. */
    long entriesAddedUpTo(StreamId id);

    /**
     * Replaces what the stream remembers of its past.
     *
     * @throws IllegalArgumentException if an entry comes after {@code lastAddedId}, or there are more than were added
     */
    void setHistory(StreamId lastAddedId, long entriesAdded, StreamId maxRemovedId);

    /**
     * An ID for a new entry, made from the store's time unless the stream is ahead of that.
     *
     * @throws ArithmeticException if the stream has used {@link StreamId#MAX}
     */
    StreamId nextId();

    /** Appends an entry, in blocks of 100 entries and 4 KiB. */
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

    boolean contains(StreamId id);

    /** Removes an entry, and returns whether it was there. It stays pending in the groups where it was. */
    boolean remove(StreamId id);

    /** Removes the oldest entries until at most this many are left, and returns how many went. */
    long trimToSize(long size);

    /** Removes the entries before this ID, and returns how many went. */
    long trimBefore(StreamId id);

    /** Like {@link #trimToSize}, but removes only whole blocks, and at most {@code limit} entries. */
    long trimBlocksToSize(long size, long limit);

    /** Like {@link #trimBefore}, but removes only whole blocks, and at most {@code limit} entries. */
    long trimBlocksBefore(StreamId id, long limit);

    /**
     * Shows at most {@code limit} entries from {@code min} to {@code max}, both included, and returns how many. The
     * visitor can't change the stream, and its list is reused for the next entry.
     */
    long forEach(StreamId min, StreamId max, long limit, BiConsumer<StreamId, List<Slice>> visitor);

    /** Like {@link #forEach}, from {@code max} down. */
    long forEachDescending(StreamId min, StreamId max, long limit, BiConsumer<StreamId, List<Slice>> visitor);

    int groupCount();

    /** The groups, in the order of their names' bytes. */
    List<StreamGroup> groups();

    @Nullable
    StreamGroup group(Slice name);

    /** The group of this name. If there is none it is created, at the start of the stream. */
    StreamGroup addGroup(Slice name);

    /** Removes a group with its consumers, and returns whether it was there. */
    boolean removeGroup(Slice name);
}
