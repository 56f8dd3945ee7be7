package dev.pyrope.internal.callback;

/** Where an engine keeps the parts of a record, given the memory address of one that is locked. */
public interface RecordLayout {
    long valueAddress(long record);

    int valueLength(long record);

    long expiresAt(long record);

    long etag(long record);

    /** Changes all three if the record has room, and leaves the value's bytes where they are. */
    boolean tryReshape(long record, int length, long expiresAt, long etag);
}
