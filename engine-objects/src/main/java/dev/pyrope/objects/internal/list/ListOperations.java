package dev.pyrope.objects.internal.list;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;

/**
 * How a list's changes are logged. Indexes are numbers, and an element is a slice, as {@link ByteSink} writes them.
 *
 * <pre>
 * | 1 | index | element |        add
 * | 2 | index | element |        set
 * | 3 | from  | to |             remove a range
 * | 4 | from  | to | element |   remove the equal elements of a range
 * </pre>
 */
final class ListOperations {
    private static final int ADD = 1;
    private static final int SET = 2;
    private static final int REMOVE_RANGE = 3;
    private static final int REMOVE_EQUAL = 4;

    private ListOperations() {}

    static void add(ByteSink log, int index, Slice element) {
        log.putByte(ADD);
        log.putNumber(index);
        log.putSlice(element);
    }

    static void set(ByteSink log, int index, Slice element) {
        log.putByte(SET);
        log.putNumber(index);
        log.putSlice(element);
    }

    static void removeRange(ByteSink log, int from, int to) {
        log.putByte(REMOVE_RANGE);
        log.putNumber(from);
        log.putNumber(to);
    }

    static void removeEqual(ByteSink log, int from, int to, Slice element) {
        log.putByte(REMOVE_EQUAL);
        log.putNumber(from);
        log.putNumber(to);
        log.putSlice(element);
    }

    static void apply(ChunkedList list, ByteSource operation) {
        int code = operation.getByte();
        int index = (int) operation.getNumber();
        switch (code) {
            case ADD -> list.add(index, operation.getSlice());
            case SET -> list.set(index, operation.getSlice());
            case REMOVE_RANGE -> list.removeRange(index, (int) operation.getNumber());
            case REMOVE_EQUAL -> list.removeEqual(index, (int) operation.getNumber(), operation.getSlice());
            default -> throw new IllegalArgumentException("Unknown operation on a list: " + code);
        }
    }
}
