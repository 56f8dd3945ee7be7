package dev.pyrope.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/**
 * An appender that stays failed once it has failed. Linux reports a lost write to one sync only, so a second would
 * vouch for bytes that are not there.
 */
abstract class GuardedAppender implements Device.Appender {
    private final String location;
    private @Nullable Throwable failure;
    private boolean closed;

    GuardedAppender(String location) {
        this.location = location;
    }

    abstract void write(ByteBuffer source) throws IOException;

    abstract void force() throws IOException;

    /** Called once, after the last sync, whether or not that succeeded. */
    abstract void release() throws IOException;

    @Override
    public final void append(ByteBuffer source) throws IOException {
        checkUsable();
        try {
            write(source);
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
            throw e;
        }
    }

    @Override
    public final void sync() throws IOException {
        checkUsable();
        try {
            force();
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
            throw e;
        }
    }

    @Override
    @SuppressWarnings("try") // The resource is there only to be closed.
    public final void close() throws IOException {
        if (!closed) {
            try (Closeable ending = this::release) {
                sync();
            } finally {
                closed = true;
            }
        }
    }

    final boolean hasFailed() {
        return failure != null;
    }

    private void checkUsable() throws IOException {
        if (closed) {
            throw Segments.closed("The appender of " + location);
        }
        if (failure != null) {
            throw new IOException("Writing " + location + " failed earlier: " + failure.getMessage(), failure);
        }
    }
}
