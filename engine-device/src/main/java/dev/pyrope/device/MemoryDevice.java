package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** Keeps each segment in chunks on the heap, so that none is copied as it grows and none is limited to 2 GB. */
final class MemoryDevice implements Device {
    private static final int CHUNK = 16 << 10;

    private final ConcurrentNavigableMap<String, Segment> segments = new ConcurrentSkipListMap<>();
    private volatile boolean closed;

    @Override
    public Appender create(String segment) throws IOException {
        checkOpen();
        Segment created = new Segment(segment);
        if (segments.putIfAbsent(Segments.checkName(segment), created) != null) {
            throw new FileAlreadyExistsException(segment);
        }
        return created;
    }

    @Override
    public void read(String segment, long offset, ByteBuffer target) throws IOException {
        Segments.checkOffset(offset);
        find(segment).read(offset, target);
    }

    @Override
    public long size(String segment) throws IOException {
        return find(segment).size;
    }

    @Override
    public List<String> segments() throws IOException {
        checkOpen();
        return List.copyOf(segments.keySet());
    }

    @Override
    public void delete(String segment) throws IOException {
        checkOpen();
        segments.remove(Segments.checkName(segment));
    }

    @Override
    public void close() {
        closed = true;
        segments.clear();
    }

    private Segment find(String name) throws IOException {
        checkOpen();
        Segment segment = segments.get(name);
        if (segment == null) {
            throw new NoSuchFileException(Segments.checkName(name));
        }
        return segment;
    }

    private void checkOpen() throws IOException {
        if (closed) {
            throw Segments.closed("The memory device");
        }
    }

    /** Reads take no lock: the size is written after the bytes and the chunks that it covers, and is read first. */
    private final class Segment extends GuardedAppender {
        private final String name;
        private volatile byte[][] chunks = new byte[1][];
        private volatile long size;

        Segment(String name) {
            super(name);
            this.name = name;
        }

        @Override
        void write(ByteBuffer source) throws IOException {
            checkOpen();
            long end = size;
            while (source.hasRemaining()) {
                int at = (int) (end % CHUNK);
                int count = Math.min(source.remaining(), CHUNK - at);
                source.get(chunkToFill((int) (end / CHUNK)), at, count);
                end += count;
            }
            size = end;
        }

        @Override
        void force() throws IOException {
            checkOpen();
        }

        @Override
        void release() {}

        void read(long offset, ByteBuffer target) throws IOException {
            if (offset > size - target.remaining()) {
                throw Segments.endsEarly(name, offset, target.remaining());
            }
            for (long next = offset; target.hasRemaining(); ) {
                int at = (int) (next % CHUNK);
                int count = Math.min(target.remaining(), CHUNK - at);
                target.put(chunks[(int) (next / CHUNK)], at, count);
                next += count;
            }
        }

        private byte[] chunkToFill(int index) {
            byte[][] all = index < chunks.length ? chunks : Arrays.copyOf(chunks, 2 * index);
            if (all[index] == null) {
                all[index] = new byte[CHUNK];
                chunks = all;
            }
            return all[index];
        }
    }
}
