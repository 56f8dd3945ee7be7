package dev.pyrope.objects.internal.list;

import java.util.ArrayList;
import java.util.List;

/**
 * Makes chunks out of runs of other chunks' entries, and changes none of those. Runs that fit in one chunk together are
 * joined, which keeps a list that has been edited in the middle about half full at worst.
 */
final class Packer {
    private record Run(Chunk chunk, int fromOffset, int toOffset) {
        int length() {
            return toOffset - fromOffset;
        }
    }

    private final List<Chunk> packed = new ArrayList<>();
    private final List<Run> waiting = new ArrayList<>();
    private int waitingLength;
    private int waitingCount;

    void add(Chunk chunk) {
        addRun(chunk, chunk.start(), chunk.end(), chunk.count());
    }

    /** Adds a range of the chunk's elements. */
    void add(Chunk chunk, int from, int to) {
        addRun(chunk, chunk.offsetOf(from), chunk.offsetOf(to), to - from);
    }

    /** Adds the {@code count} entries between two offsets. */
    void addRun(Chunk chunk, int fromOffset, int toOffset, int count) {
        if (count == 0) {
            return;
        }
        Run run = new Run(chunk, fromOffset, toOffset);
        if (waitingLength + run.length() > Chunk.CAPACITY) {
            flush();
        }
        waiting.add(run);
        waitingLength += run.length();
        waitingCount += count;
    }

    List<Chunk> finish() {
        flush();
        return packed;
    }

    private void flush() {
        if (waiting.isEmpty()) {
            return;
        }
        Chunk first = waiting.get(0).chunk();
        packed.add(waiting.size() == 1 && waitingLength == first.length() ? first : join());
        waiting.clear();
        waitingLength = 0;
        waitingCount = 0;
    }

    private Chunk join() {
        byte[] entries = new byte[waitingLength];
        int offset = 0;
        for (Run run : waiting) {
            run.chunk().copyEntries(run.fromOffset(), run.toOffset(), entries, offset);
            offset += run.length();
        }
        return new Chunk(entries, waitingCount);
    }
}
