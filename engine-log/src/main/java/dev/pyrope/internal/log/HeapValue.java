package dev.pyrope.internal.log;

/** A value that lies on the Java heap. */
public interface HeapValue {
    /** A new blob with the bytes that stand for the value on the device. */
    long serialize();
}
