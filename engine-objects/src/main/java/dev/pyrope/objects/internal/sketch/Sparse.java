package dev.pyrope.objects.internal.sketch;

import dev.pyrope.Value;
import dev.pyrope.objects.InvalidSketchException;
import java.util.Arrays;

/**
 * A working copy of a sketch whose registers, after the {@link Header}, are runs of equal rank.
 *
 * <pre>
 *  00nnnnnn            n + 1 registers of rank 0
 *  01nnnnnn nnnnnnnn   the same, with the high bits first
 *  1rrrrrnn            n + 1 registers of rank r + 1
 * </pre>
 *
 * The same registers can be cut into runs in many ways. Changing only the neighbourhood of a raised register, as {@link
 * #tryRaise} does, gives the bytes that Redis has after the same elements in the same order.
 */
final class Sparse {
    private static final int LONG_ZEROS = 0x40;
    private static final int RANKED = 0x80;
    private static final int MAX_SHORT_ZEROS = 64;
    private static final int MAX_RANKED = 4;
    private static final int MAX_RANK = 32;

    /** A split adds at most a ranked run and a long run of zeros. */
    private static final int MAX_GROWTH = 3;

    /** How many pairs of neighbours are looked at after a change, to be joined. */
    private static final int JOIN_ATTEMPTS = 5;

    private byte[] bytes;
    private int length;
    private int changedFrom;

    /** The index of the run before the one that was last found, or of the first run. No change moves its start. */
    private int previous = Header.BYTES;

    /** The first register of that run. */
    private int previousStart;

    /** A sketch of nothing. */
    Sparse() {
        bytes = Header.startSparse(Header.BYTES + sizeOfRun(0, Header.REGISTERS));
        length = putRun(Header.BYTES, 0, Header.REGISTERS);
    }

    Sparse(Value value) {
        length = value.length();
        bytes = new byte[length + MAX_GROWTH];
        value.getBytes(0, bytes, 0, length);
        changedFrom = length;
    }

    /** The sketch is the first {@link #length} of these. */
    byte[] bytes() {
        return bytes;
    }

    int length() {
        return length;
    }

    /** The bytes before this are still those of the value. */
    int changedFrom() {
        return changedFrom;
    }

    /** Raises each of the ranks, which has a byte for each register, to the sketch's. */
    void raise(byte[] ranks) {
        int register = 0;
        for (int at = Header.BYTES; at < length; at = next(at)) {
            int rank = rankAt(at);
            int end = register + spanAt(at);
            if (end > Header.REGISTERS) {
                throw damaged();
            }
            for (; rank > 0 && register < end; register++) {
                ranks[register] = (byte) Math.max(ranks[register], rank);
            }
            register = end;
        }
        if (register != Header.REGISTERS) {
            throw damaged();
        }
    }

    /** Gives a register at least this rank, or returns false if that takes the dense form or more bytes than the limit. */
    boolean tryRaise(int register, int rank, int limit) {
        if (rank > MAX_RANK) {
            return false;
        }
        int at = find(register);
        if (rankAt(at) >= rank) {
            return true;
        }
        int start = at == previous ? 0 : previousStart + spanAt(previous);
        if (!trySplit(at, register - start, rank, limit)) {
            return false;
        }
        joinFrom(previous);
        changedFrom = Math.min(changedFrom, previous);
        return true;
    }

    /** The index of the register's run. Goes on from the last search if it can, so that a merge takes linear time. */
    private int find(int register) {
        if (previous == length || register < previousStart + spanAt(previous)) {
            previous = Header.BYTES;
            previousStart = 0;
        }
        int start = previousStart;
        for (int at = previous; at < length; at = next(at)) {
            int end = start + spanAt(at);
            if (register < end) {
                return at;
            }
            previous = at;
            previousStart = start;
            start = end;
        }
        throw damaged();
    }

    /** Cuts a run in up to three, so that the register which follows {@code before} others has the rank. */
    private boolean trySplit(int at, int before, int rank, int limit) {
        int old = rankAt(at);
        int after = spanAt(at) - before - 1;
        int growth = at + sizeOfRun(old, before) + 1 + sizeOfRun(old, after) - next(at);
        if (growth > 0 && length + growth > limit) {
            return false;
        }
        shift(next(at), growth);
        putRun(putRun(putRun(at, old, before), rank, 1), old, after);
        return true;
    }

    private void joinFrom(int start) {
        int at = start;
        for (int attempt = 0; attempt < JOIN_ATTEMPTS && next(at) < length; attempt++) {
            int rank = rankAt(at);
            if (rank > 0 && rankAt(at + 1) == rank && spanAt(at) + spanAt(at + 1) <= MAX_RANKED) {
                putRun(at, rank, spanAt(at) + spanAt(at + 1));
                shift(at + 2, -1);
            } else {
                at = next(at);
            }
        }
    }

    /** Moves all from this index on. */
    private void shift(int from, int distance) {
        if (length + distance > bytes.length) {
            bytes = Arrays.copyOf(bytes, length + length / 2);
        }
        System.arraycopy(bytes, from, bytes, from + distance, length - from);
        length += distance;
    }

    private int next(int at) {
        return at + (isLong(at) ? 2 : 1);
    }

    private boolean isLong(int at) {
        return bytes[at] >= LONG_ZEROS;
    }

    private int rankAt(int at) {
        return (bytes[at] & RANKED) == 0 ? 0 : ((bytes[at] >> 2) & (MAX_RANK - 1)) + 1;
    }

    private int spanAt(int at) {
        if (!isLong(at)) {
            return (bytes[at] & ((bytes[at] & RANKED) == 0 ? MAX_SHORT_ZEROS - 1 : MAX_RANKED - 1)) + 1;
        }
        if (at + 1 == length) {
            throw damaged();
        }
        return ((bytes[at] - LONG_ZEROS) << Byte.SIZE | Byte.toUnsignedInt(bytes[at + 1])) + 1;
    }

    private static int sizeOfRun(int rank, int span) {
        return rank == 0 && span > MAX_SHORT_ZEROS ? 2 : Math.min(span, 1);
    }

    /** Writes a run, unless it is empty, and returns the index after it. */
    private int putRun(int at, int rank, int span) {
        int size = sizeOfRun(rank, span);
        if (size == 2) {
            bytes[at] = (byte) (LONG_ZEROS | (span - 1) >> Byte.SIZE);
            bytes[at + 1] = (byte) (span - 1);
        } else if (size == 1) {
            bytes[at] = (byte) ((rank == 0 ? 0 : RANKED | (rank - 1) << 2) | (span - 1));
        }
        return at + size;
    }

    private static InvalidSketchException damaged() {
        return new InvalidSketchException(true);
    }
}
