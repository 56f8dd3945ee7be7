package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;

/**
 * Storage that outlives the devices opened on it, and that a test can pause, break and crash.
 *
 * <p>Once broken it fails every call, and the call that breaks it may still take effect. A crash keeps what was synced.
 * It may remove a segment that never was, and cuts or garbles the other bytes.
 */
final class Disk {
    private static final class File {
        byte[] bytes = new byte[0];
        int synced = -1;
    }

    private final Map<String, File> files = new TreeMap<>();
    private volatile CompletableFuture<Void> gate = CompletableFuture.completedFuture(null);
    private long changesLeft = Long.MAX_VALUE;
    private boolean lastChangeTakesEffect;
    private int reads;

    /** Changes wait until {@link #resume}. */
    void pause() {
        gate = new CompletableFuture<>();
    }

    void resume() {
        gate.complete(null);
    }

    synchronized void breakAfter(long changes, boolean takesEffect) {
        changesLeft = changes;
        lastChangeTakesEffect = takesEffect;
    }

    void breakNow() {
        breakAfter(-1, false);
    }

    void mend() {
        breakAfter(Long.MAX_VALUE, false);
    }

    synchronized void crash(SplittableRandom choices) {
        files.values().removeIf(file -> file.synced < 0 && choices.nextBoolean());
        for (File file : files.values()) {
            int kept = Math.max(0, file.synced);
            if (choices.nextBoolean()) {
                file.bytes = Arrays.copyOf(file.bytes, choices.nextInt(kept, file.bytes.length + 1));
            }
            if (kept < file.bytes.length && choices.nextBoolean()) {
                file.bytes[choices.nextInt(kept, file.bytes.length)] ^= 1;
            }
            file.synced = file.bytes.length;
        }
        mend();
    }

    synchronized void wipe() {
        files.clear();
    }

    synchronized List<String> names() {
        return List.copyOf(files.keySet());
    }

    synchronized byte[] bytes(String name) {
        return files.get(name).bytes.clone();
    }

    synchronized int synced(String name) {
        return files.get(name).synced;
    }

    synchronized int reads() {
        return reads;
    }

    Device open() {
        return new View();
    }

    private void change(Runnable change) throws IOException {
        gate.join();
        synchronized (this) {
            if (changesLeft > 0 || (changesLeft == 0 && lastChangeTakesEffect)) {
                change.run();
            }
            changesLeft--;
            checkWorking();
        }
    }

    private synchronized void checkWorking() throws IOException {
        if (changesLeft < 0) {
            throw new IOException("the disk is broken");
        }
    }

    private synchronized byte[] find(String name) throws IOException {
        checkWorking();
        if (!files.containsKey(name)) {
            throw new NoSuchFileException(name);
        }
        return files.get(name).bytes;
    }

    private final class View implements Device {
        @Override
        public Appender create(String segment) throws IOException {
            if (names().contains(segment)) {
                throw new FileAlreadyExistsException(segment);
            }
            File file = new File();
            change(() -> files.put(segment, file));
            return new GuardedAppender(segment) {
                @Override
                void write(ByteBuffer source) throws IOException {
                    change(() -> {
                        int end = file.bytes.length;
                        file.bytes = Arrays.copyOf(file.bytes, end + source.remaining());
                        source.get(file.bytes, end, source.remaining());
                    });
                }

                @Override
                void force() throws IOException {
                    change(() -> file.synced = file.bytes.length);
                }

                @Override
                void release() {}
            };
        }

        @Override
        public void read(String segment, long offset, ByteBuffer target) throws IOException {
            synchronized (Disk.this) {
                reads++;
                target.put(find(segment), (int) offset, target.remaining());
            }
        }

        @Override
        public long size(String segment) throws IOException {
            return find(segment).length;
        }

        @Override
        public List<String> segments() throws IOException {
            checkWorking();
            return names();
        }

        @Override
        public void delete(String segment) throws IOException {
            change(() -> files.remove(segment));
        }

        @Override
        public void close() {}
    }
}
