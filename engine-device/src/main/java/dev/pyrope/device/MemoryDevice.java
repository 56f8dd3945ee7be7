package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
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
        return find(segment).size();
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

    private final class Segment implements Appender {
        private final String name;
        private final List<byte[]> chunks = new ArrayList<>();
        private long size;
        private boolean ended;

        Segment(String name) {
            this.name = name;
        }

        @Override
        public synchronized void append(ByteBuffer source) throws IOException {
            checkWritable();
            while (source.hasRemaining()) {
                int at = (int) (size % CHUNK);
                if (at == 0) {
                    chunks.add(new byte[CHUNK]);
                }
                int count = Math.min(source.remaining(), CHUNK - at);
                source.get(chunks.get(chunks.size() - 1), at, count);
                size += count;
            }
        }

        @Override
        public synchronized void sync() throws IOException {
            checkWritable();
        }

        @Override
        public synchronized void close() {
            ended = true;
        }

        synchronized long size() {
            return size;
        }

        synchronized void read(long offset, ByteBuffer target) throws IOException {
            if (offset > size - target.remaining()) {
                throw Segments.endsEarly(name, offset, target.remaining());
            }
            for (long next = offset; target.hasRemaining(); ) {
                int at = (int) (next % CHUNK);
                int count = Math.min(target.remaining(), CHUNK - at);
                target.put(chunks.get((int) (next / CHUNK)), at, count);
                next += count;
            }
        }

        private void checkWritable() throws IOException {
            checkOpen();
            if (ended) {
                throw Segments.closed("The appender of " + name);
            }
        }
    }
}
