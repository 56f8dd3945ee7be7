package dev.pyrope.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.List;

/**
 * Storage for <em>segments</em>: named runs of bytes that are written once, from start to end, and read anywhere. Nothing
 * is ever overwritten, renamed or reopened for writing, so an object store can be a device as well as a disk can.
 *
 * <p>A name has 1 to 100 lower-case letters, digits and hyphens. Any other causes an {@link IllegalArgumentException}.
 *
 * <p>Safe from any number of threads. Methods block their caller, and leave an interrupt pending: it fails neither that
 * call nor any other. After {@link #close} they throw {@link IOException}.
 *
 * <p>A crash keeps what was {@linkplain Appender#sync synced}. Of the bytes appended since, any may be missing or wrong,
 * and a segment that was never synced may be gone. Whatever a device shows when it is opened is durable, synced or not:
 * the next crash leaves it as it is.
 */
public interface Device extends Closeable {
    /** A device on the Java heap, which keeps nothing once closed. */
    static Device inMemory() {
        return new MemoryDevice();
    }

    /**
     * A device with a file for each segment. Other files in the directory are left alone.
     *
     * <p>A directory serves one device at a time, in any process. If it holds segments it is locked at once. Otherwise
     * the first {@link #create} makes and locks it, and fails if another device has been there meanwhile. So a device
     * that never writes leaves no trace.
     *
     * @throws java.nio.file.FileSystemException if another device has the directory
     */
    static Device files(Path directory) throws IOException {
        return new FileDevice(directory);
    }

    /** Starts to describe a device that is made of others, from the nearest and fastest to the farthest. */
    static TieredBuilder tiered() {
        return new TieredBuilder();
    }

    /**
     * Makes an empty segment.
     *
     * @throws java.nio.file.FileAlreadyExistsException if there is one of this name
     */
    Appender create(String segment) throws IOException;

    /**
     * Fills what remains of the buffer. Bytes can be read as soon as their append has returned.
     *
     * @throws java.nio.file.NoSuchFileException if there is no such segment
     * @throws java.io.EOFException if it ends before the range does
     */
    void read(String segment, long offset, ByteBuffer target) throws IOException;

    /**
     * The segment's length in bytes.
     *
     * @throws java.nio.file.NoSuchFileException if there is no such segment
     */
    long size(String segment) throws IOException;

    /** The names of all segments, in ascending order. */
    List<String> segments() throws IOException;

    /**
     * Removes a segment, if it exists, and returns once a crash would not bring it back. Its appender must be closed. A
     * read under way may fail.
     */
    void delete(String segment) throws IOException;

    /** Where a person would look for the segment, such as a file's path. For error messages. */
    default String locate(String segment) {
        return segment;
    }

    /** Releases what the device holds. Open appenders stop working and are not synced. Closing again does nothing. */
    @Override
    void close() throws IOException;

    /**
     * The writing end of one segment, for one thread at a time. After a failure nothing is known of the bytes since the
     * last sync, so the caller must only close it.
     */
    interface Appender extends Closeable {
        /** Adds what remains of the buffer, which is free for reuse once this returns. */
        void append(ByteBuffer source) throws IOException;

        /** Returns once the segment, and all that was appended to it, would survive a crash. */
        void sync() throws IOException;

        /**
         * Syncs, and ends the segment. If it can't sync, as after a failure or once the device is closed, it ends the
         * segment and throws. Closing again does nothing.
         */
        @Override
        void close() throws IOException;
    }
}
