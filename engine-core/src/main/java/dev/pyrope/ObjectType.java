package dev.pyrope;

/**
 * A kind of value that is a Java object and not a row of bytes, such as a collection. A store learns its types as it
 * opens: those given to {@link Store.Builder#objectType}, and those that {@link java.util.ServiceLoader} finds.
 *
 * <p>An object of up to {@link #PACKED_SIZE} is kept serialized in its record, and is deserialized for each use. A
 * larger one stays on the Java heap, within the store's memory budget, and is serialized only for the device.
 *
 * <p>Several threads may read and serialize one object at once, so neither may change it. No method may use the store.
 *
 * @param <T> the class of the objects
 */
public interface ObjectType<T> {
    /** The greatest {@link #size} of an object that is kept serialized. */
    int PACKED_SIZE = 2048;

    /** An object of this {@link #size} may grow no further: 1.5 GiB. */
    int MAX_SIZE = 3 << 29;

    /**
     * Stands for the type in the store's files, so it never changes. At most 255 characters. What precedes a colon is
     * taken for the name of the module that brings the type.
     */
    String name();

    /** The object that an absent key starts with. */
    T create();

    /**
     * Reads one operation, as an {@link Updater} wrote it, and applies it. Recovery repeats changes with this, so the
     * result may depend on nothing but the two arguments.
     */
    void operate(T object, ByteSource operation);

    /** Writes the object, as at least one byte and less than 2 GiB. */
    void serialize(T object, ByteSink target);

    /** Reads all that {@link #serialize} wrote, in this or any earlier version of the type. */
    T deserialize(ByteSource source);

    /** About how many bytes of the heap the object takes. Asked after each change, so it should take constant time. */
    long size(T object);

    /** Whether the object's key is to be deleted, as an empty list's is. */
    default boolean isEmpty(T object) {
        return false;
    }

    /**
     * For an object whose parts expire: the last millisecond in which any is left, or {@link Value#NO_EXPIRY}. Its key
     * then expires at that time at the latest. Asked after each change.
     */
    default long lastsUntil(T object) {
        return Value.NO_EXPIRY;
    }

    /**
     * For an object with parts that are of no concern to a {@link Watch}: a number that stays the same when only those
     * change. With 0, every change counts.
     */
    default long watchedVersion(T object) {
        return 0;
    }
}
