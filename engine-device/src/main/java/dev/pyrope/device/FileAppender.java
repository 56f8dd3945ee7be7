package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.concurrent.Future;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes one file. The kernel would leave the disk idle until the sync, so a long run of appends is synced in the
 * background as it grows, and the caller's sync finds little left to do.
 */
final class FileAppender extends GuardedAppender {
    private static final int EARLY_SYNC_BYTES = 4 << 20;

    private final SteadyFile file;
    private final Directory directory;
    private final Consumer<SteadyFile> onClose;
    private long size;
    private long sizeAtLastSync;
    private boolean isEntrySynced;
    private @Nullable Future<?> earlySync;

    FileAppender(String location, SteadyFile file, Directory directory, Consumer<SteadyFile> onClose) {
        super(location);
        this.file = file;
        this.directory = directory;
        this.onClose = onClose;
    }

    @Override
    void write(ByteBuffer source) throws IOException {
        while (source.hasRemaining()) {
            size += file.writeSome(size, source);
            if (size - sizeAtLastSync >= EARLY_SYNC_BYTES && (earlySync == null || earlySync.isDone())) {
                startEarlySync();
            }
        }
    }

    @Override
    void force() throws IOException {
        file.sync();
        sizeAtLastSync = size;
        finishEarlySync();
        if (!isEntrySynced) {
            directory.sync();
            isEntrySynced = true;
        }
    }

    @Override
    void release() throws IOException {
        onClose.accept(file);
        file.close();
    }

    private void startEarlySync() throws IOException {
        finishEarlySync();
        sizeAtLastSync = size;
        earlySync = Background.start("pyrope-early-sync", () -> {
            file.sync();
            return null;
        });
    }

    /** Its failure counts as the caller's, whose own sync is not told of the same loss again. */
    private void finishEarlySync() throws IOException {
        if (earlySync != null) {
            Background.await(earlySync);
            earlySync = null;
        }
    }
}
