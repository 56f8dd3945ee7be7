package dev.pyrope.objects;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.internal.hash.HashType;
import dev.pyrope.objects.internal.list.ListType;
import dev.pyrope.objects.internal.set.SetType;
import dev.pyrope.objects.internal.sorted.SortedSetType;
import dev.pyrope.objects.internal.stream.StreamType;
import dev.pyrope.objects.internal.view.ViewedType;
import java.util.function.Consumer;

/**
 * The way to one kind of collection. Each method is one atomic operation of the session.
 *
 * <pre>{@code
 * CollectionType.HASH.update(session, key, hash -> hash.put(field, value));
 * CollectionType.HASH.read(session, key, hash -> System.out.println(hash.size()));
 * }</pre>
 *
 * <p>A callback runs exactly once, and sees an absent key as an empty collection. A collection that it leaves empty is
 * deleted, unless it is a stream. A key that holds something else causes a {@link WrongTypeException}. These objects are
 * safe from any thread. All collections keep to the same rules:
 *
 * <ul>
 *   <li>A collection works only inside its callback, on that thread. Any other use, and a change by a reader, causes an
 *       {@link IllegalStateException}.
 *   <li>A {@link Slice} that is passed in is copied, and one that is returned is a copy. One of more than {@link
 *       Value#MAX_LENGTH} bytes can't be added, and causes an {@link IllegalArgumentException}.
 *   <li>A <em>visitor</em> is shown the collection's own bytes. It must not write to them, and they are valid only until
 *       it returns: keep {@link Slice#toByteArray()}. It may read the collection, but a change causes an {@link
 *       IllegalStateException}.
 *   <li>An addition that would take a collection to 2 GiB causes a {@link StoreFullException}, and is not made.
 * </ul>
 *
 * @param <V> the collection's interface
 */
public final class CollectionType<V> {
    public static final CollectionType<ListValue> LIST = new CollectionType<>(new ListType());
    public static final CollectionType<HashValue> HASH = new CollectionType<>(new HashType());
    public static final CollectionType<SetValue> SET = new CollectionType<>(new SetType());
    public static final CollectionType<SortedSetValue> SORTED_SET = new CollectionType<>(new SortedSetType());
    public static final CollectionType<StreamValue> STREAM = new CollectionType<>(new StreamType());

    private final ViewedType<?, V> type;

    private CollectionType(ViewedType<?, V> type) {
        this.type = type;
    }

    /** The {@link ObjectType#name()} that {@link Value#type()} shows for such a key. */
    public String name() {
        return type.name();
    }

    /** Shows the collection to a reader, which can't change it, and returns whether the key exists. */
    public boolean read(StoreSession session, Slice key, Consumer<? super V> reader) {
        return type.read(session, key, reader);
    }

    /**
     * Has a callback change the collection, and returns whether it did. What it changed before it threw is kept, and
     * so is the key's expiry.
     *
     * @throws StoreFullException if there is no room; the key is then unchanged
     */
    public boolean update(StoreSession session, Slice key, Consumer<? super V> updater) {
        return type.update(session, key, updater);
    }

    /** Like {@link #update}, for a change that adds next to nothing. It works in a full store. */
    public boolean shrink(StoreSession session, Slice key, Consumer<? super V> updater) {
        return type.shrink(session, key, updater);
    }

    /** An empty collection that belongs to no key, for one thread at a time. Nothing in it expires until it is stored. */
    public V create() {
        return type.createLoose();
    }

    /**
     * Sets the key to a collection that {@link #create} made, with no expiry, whatever the key held. An empty one deletes
     * the key. The collection can't be used afterwards.
     *
     * @throws IllegalArgumentException if the collection belongs to a key
     * @throws StoreFullException if there is no room; the key is then unchanged, and the collection can still be used
     */
    public void upsert(StoreSession session, Slice key, V collection) {
        upsert(session, key, collection, Value.NO_EXPIRY);
    }

    /** Like {@link #upsert(StoreSession, Slice, Object)}, with the given {@link Value#expiresAt()}. */
    public void upsert(StoreSession session, Slice key, V collection, long expiresAt) {
        type.upsert(session, key, collection, expiresAt);
    }

    @Override
    public String toString() {
        return name();
    }
}
