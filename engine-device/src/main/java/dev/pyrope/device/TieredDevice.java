package dev.pyrope.device;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The tiered device of "Garnet: A Next-Generation Cache-Store for Accelerating Applications and Services", as
 * {@link TieredBuilder} describes it.
 *
 * <p>It is right after any crash because a copy is either whole or {@linkplain Mark marked}, and a near copy is dropped
 * only for a farther one that is whole. {@link TierRecovery} does the rest.
 */
final class TieredDevice implements Device {
    private static final int COPY_BUFFER = 256 << 10;

    private final List<Tier> tiers;

    /** The tiers that are written through: the commit tier and those nearer. */
    private final List<Tier> near;

    private final Map<String, TieredSegment> segments = new ConcurrentHashMap<>();
    private final AtomicLong nextNumber = new AtomicLong();
    private final Backlog backlog = new Backlog(this::catchUp);

    /** For recovery, and then for the backlog's thread. */
    private final ByteBuffer buffer = ByteBuffer.allocate(COPY_BUFFER);

    private volatile boolean closed;

    TieredDevice(List<Tier> tiers, int commit) {
        this.tiers = tiers;
        near = tiers.subList(0, commit + 1);
    }

    /** What the device shows must be durable, so the commit tier gets what it lacks before this returns. */
    void recover() throws IOException {
        List<TieredSegment> found = TierRecovery.recover(tiers);
        nextNumber.set(found.size());
        for (TieredSegment segment : found) {
            segments.put(segment.name(), segment);
            for (int tier = segment.farthestWhole() + 1; tier < near.size(); tier++) {
                segment.complete(segment.copies().get(tier), buffer);
                trim(tiers);
            }
        }
        trim(tiers);
        for (TieredSegment segment : found) {
            if (segment.farthestWhole() < tiers.size() - 1) {
                passOn(segment, Backlog.Kind.CLOSED);
            }
        }
    }

    @Override
    public Appender create(String name) throws IOException {
        checkOpen();
        if (Mark.isMark(Segments.checkName(name))) {
            throw new IllegalArgumentException("A tiered device keeps names like \"" + name + "\" for itself");
        }
        TieredSegment segment = new TieredSegment(name, nextNumber.getAndIncrement(), tiers);
        if (segments.putIfAbsent(name, segment) != null) {
            throw new FileAlreadyExistsException(locate(name));
        }
        List<Copy> copies = segment.copies().subList(0, near.size());
        try {
            for (Copy copy : copies) {
                copy.begin(Mark.WRITING);
            }
        } catch (IOException | RuntimeException e) {
            Segments.cleanUp(e, () -> Segments.forAll(copies, Copy::end));
            segment.end();
            Segments.cleanUp(e, () -> erase(segment));
            throw e;
        }
        return new TieredAppender(this, segment, copies);
    }

    @Override
    public void read(String name, long offset, ByteBuffer target) throws IOException {
        Segments.checkOffset(offset);
        find(name).read(offset, target);
    }

    @Override
    public long size(String name) throws IOException {
        return find(name).size();
    }

    @Override
    public List<String> segments() throws IOException {
        checkOpen();
        return segments.keySet().stream().sorted().toList();
    }

    /** Waits for the far tiers, which must not lose a segment before they have those that replace it. */
    @Override
    public void delete(String name) throws IOException {
        checkOpen();
        TieredSegment segment = segments.get(Segments.checkName(name));
        if (segment != null) {
            if (!segment.hasEnded()) {
                throw new IllegalStateException(segment.locate() + " can't be deleted until its appender is closed");
            }
            backlog.awaitAll();
            erase(segment);
        }
    }

    @Override
    public String locate(String name) {
        TieredSegment segment = segments.get(name);
        return segment != null
                ? segment.locate()
                : near.get(near.size() - 1).device().locate(name);
    }

    @Override
    public synchronized void close() throws IOException {
        if (!closed) {
            closed = true;
            List<Closeable> steps = new ArrayList<>(List.of(backlog::awaitAll, backlog::stop));
            tiers.forEach(tier -> steps.add(tier.device()));
            Segments.forAll(steps, Closeable::close);
        }
    }

    void checkOpen() throws IOException {
        if (closed) {
            throw Segments.closed("The tiered device");
        }
    }

    /** Slows a writer whose bytes would overfill a near tier with segments that the far tiers still lack. */
    void awaitRoom(int bytes) throws IOException {
        for (Tier tier : near) {
            for (boolean mayGainRoom = true; !tier.makeRoom(bytes) && mayGainRoom; ) {
                mayGainRoom = backlog.awaitOne();
            }
        }
    }

    void trimNearTiers() throws IOException {
        trim(near);
    }

    /** Has the far tiers repeat what the near ones have done with a segment. */
    void passOn(TieredSegment segment, Backlog.Kind kind) throws IOException {
        try {
            if (near.size() < tiers.size()) {
                backlog.add(new Backlog.Step(segment, segment.size(), kind));
            }
        } finally {
            if (kind != Backlog.Kind.SYNCED) {
                segment.end();
            }
        }
    }

    private void catchUp(Backlog.Step step) throws IOException {
        TieredSegment segment = step.segment();
        int first = Math.max(near.size(), segment.farthestWhole() + 1);
        for (Copy copy : segment.copies().subList(first, tiers.size())) {
            switch (step.kind()) {
                case SYNCED -> segment.extend(copy, step.length(), buffer);
                case CLOSED -> segment.complete(copy, buffer);
                case ABANDONED -> copy.end();
            }
        }
        trim(tiers);
    }

    private static void trim(List<Tier> some) throws IOException {
        for (Tier tier : some) {
            tier.makeRoom(0);
        }
    }

    private void erase(TieredSegment segment) throws IOException {
        segment.erase();
        segments.remove(segment.name(), segment);
    }

    private TieredSegment find(String name) throws IOException {
        checkOpen();
        TieredSegment segment = segments.get(name);
        if (segment == null) {
            throw new NoSuchFileException(locate(Segments.checkName(name)));
        }
        return segment;
    }
}
