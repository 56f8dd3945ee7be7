package dev.pyrope.internal.check;

import dev.pyrope.device.Device;
import dev.pyrope.internal.checkpoint.Catalog;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.ExtentInput;
import dev.pyrope.internal.file.ExtentReader;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import dev.pyrope.internal.log.KeyHasher;
import dev.pyrope.internal.oplog.OperationCheck;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.security.SecureRandom;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads all that a store needs of its device, and changes nothing. */
final class Inspection {
    private static final int ANY_PAGE_SIZE = 4 << 10;
    private static final int BUCKET_SIZE = 64;
    private static final int OVERFLOWS = 0x80;

    private final Device device;
    private final List<String> damage = new ArrayList<>();

    /**
     * What can be used of a store.
     *
     * @param hasSoundFiles whether the checkpoint's own file, its index and its frames are all sound
     * @param soundFrames how many frames precede the first damaged one
     */
    record Remains(Checkpoint checkpoint, boolean hasSoundFiles, int soundFrames, OperationCheck operations) {
        boolean hasAllFrames() {
            return soundFrames == checkpoint.log().frames().size();
        }
    }

    /**
     * The outcome.
     *
     * @param damage a sentence for each, with the file and the offset
     * @param remains null if there is no store, or no checkpoint to say what its files hold
     */
    record Findings(List<String> damage, @Nullable Remains remains) {}

    private interface Reading {
        void run() throws IOException;
    }

    private Inspection(Device device) {
        this.device = device;
    }

    /** Throws for what is not damage, such as a newer format or a file that may not be read. */
    static Findings of(Device device) throws IOException {
        Inspection inspection = new Inspection(device);
        Remains remains = inspection.inspect();
        return new Findings(List.copyOf(inspection.damage), remains);
    }

    private @Nullable Remains inspect() throws IOException {
        Checkpoint checkpoint = findCheckpoint();
        if (checkpoint == null) {
            return null;
        }
        Checkpoint.Index index = checkpoint.index();
        if (index != null) {
            isSound(index.segment(), () -> verifyIndex(index));
        }
        int soundFrames = verifyFrames(checkpoint);
        boolean hasSoundFiles = damage.isEmpty();
        OperationCheck operations = OperationCheck.of(
                device, checkpoint.operations().id(), checkpoint.operations().position());
        operations.damage().forEach(this::note);
        return new Remains(checkpoint, hasSoundFiles, soundFrames, operations);
    }

    private @Nullable Checkpoint findCheckpoint() throws IOException {
        List<String> segments = Catalog.segments(device);
        if (!segments.isEmpty() && segments.stream().noneMatch(FileKind.CHECKPOINT::names)) {
            damage.add("There is no checkpoint beside " + device.locate(segments.get(0))
                    + ". It has been deleted, or this is a backup that did not finish.");
            return null;
        }
        try {
            return Catalog.newest(device);
        } catch (DamageException e) {
            note(e);
            return guessFirstCheckpoint(segments);
        }
    }

    /** A store's first checkpoint is an empty store's, and the names of files tell which operation log continues it. */
    private static @Nullable Checkpoint guessFirstCheckpoint(List<String> segments) {
        List<Long> logs = numbers(segments, FileKind.OPERATIONS);
        if (!numbers(segments, FileKind.CHECKPOINT).equals(List.of(0L)) || logs.size() != 1) {
            return null;
        }
        return new Checkpoint(
                0,
                0,
                new KeyHasher(new SecureRandom()).secrets(),
                new Checkpoint.Operations(logs.get(0), 0),
                new Checkpoint.Log(ANY_PAGE_SIZE, 0, ANY_PAGE_SIZE, ANY_PAGE_SIZE, List.of()),
                null,
                KeyspaceTable.EMPTY,
                List.of(),
                List.of());
    }

    private static List<Long> numbers(List<String> segments, FileKind kind) {
        return segments.stream()
                .filter(kind::names)
                .map(kind::number)
                .distinct()
                .toList();
    }

    /** Goes through the buckets, because a file that was cut at a block's end would pass its checksums. */
    private void verifyIndex(Checkpoint.Index index) throws IOException {
        ExtentInput input = new ExtentInput(device, FileKind.INDEX, index.segment());
        for (long size = 0; size < index.size(); size += BUCKET_SIZE) {
            int mask = input.getByte();
            skipEntries(input, Integer.bitCount(mask & ~OVERFLOWS));
            skipEntries(input, (mask & OVERFLOWS) == 0 ? 0 : input.getInt());
        }
    }

    private static void skipEntries(ExtentInput input, int count) throws IOException {
        for (int left = count; left > 0; left--) {
            input.getLong();
        }
    }

    /** Returns how many precede the first damage. Frames that a file is too short for are reported as one. */
    private int verifyFrames(Checkpoint checkpoint) throws IOException {
        Map<String, Long> sizes = new HashMap<>();
        for (String segment : checkpoint.logSegments()) {
            if (isSound(segment, () -> FileKind.LOG.checkHeader(device, segment))) {
                sizes.put(segment, device.size(segment));
            }
        }
        ExtentReader reader = new ExtentReader(device, true);
        Set<String> cutShort = new HashSet<>();
        List<Frame> frames = checkpoint.log().frames();
        int soundFrames = frames.size();
        for (int at = 0; at < frames.size(); at++) {
            Frame frame = frames.get(at);
            String segment = frame.extent().segment();
            Long size = sizes.get(segment);
            boolean isThere = size != null && size >= frame.extent().end();
            if (size != null && !isThere && cutShort.add(segment)) {
                note(new DamageException(device, segment, size, "it ends too early"));
            }
            if (!isThere || !isSound(segment, () -> reader.verify(frame.extent()))) {
                soundFrames = Math.min(soundFrames, at);
            }
        }
        return soundFrames;
    }

    private boolean isSound(String segment, Reading reading) throws IOException {
        try {
            reading.run();
            return true;
        } catch (DamageException e) {
            note(e);
        } catch (NoSuchFileException e) {
            note(new DamageException(device, segment, 0, "it is missing"));
        }
        return false;
    }

    private void note(DamageException found) {
        damage.add(String.valueOf(found.getMessage()));
    }
}
