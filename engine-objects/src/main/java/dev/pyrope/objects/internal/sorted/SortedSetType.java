package dev.pyrope.objects.internal.sorted;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.ViewedType;

/**
 * Sorted sets in a store. The operations are:
 *
 * <pre>
 * | 1 | score: 8, IEEE 754 | member: slice |      add a member or change its score
 * | 2 | member: slice |                           remove a member
 * | 3 | from: number | to: number |               remove the ranks up to but not including the second
 * </pre>
 */
public final class SortedSetType extends ViewedType<SortedMembers, SortedSetValue> {
    private static final int PUT = 1;
    private static final int REMOVE = 2;
    private static final int REMOVE_RANGE = 3;

    static void logPut(ByteSink operations, Slice member, double score) {
        operations.putByte(PUT);
        operations.putLong(Double.doubleToRawLongBits(score));
        operations.putSlice(member);
    }

    static void logRemove(ByteSink operations, Slice member) {
        operations.putByte(REMOVE);
        operations.putSlice(member);
    }

    static void logRemoveRange(ByteSink operations, int from, int to) {
        operations.putByte(REMOVE_RANGE);
        operations.putNumber(from);
        operations.putNumber(to);
    }

    @Override
    public String name() {
        return "zset";
    }

    @Override
    protected SortedSetValue view(Loan<SortedMembers> loan) {
        return new SortedSetView(loan);
    }

    @Override
    public SortedMembers create() {
        return new SortedMembers();
    }

    @Override
    public void operate(SortedMembers members, ByteSource operation) {
        int code = operation.getByte();
        switch (code) {
            case PUT -> {
                double score = Double.longBitsToDouble(operation.getLong());
                members.put(operation.getSlice(), score);
            }
            case REMOVE -> members.remove(operation.getSlice());
            case REMOVE_RANGE -> members.removeRange((int) operation.getNumber(), (int) operation.getNumber());
            default -> throw new IllegalArgumentException("Unknown operation " + code + " on a sorted set");
        }
    }

    @Override
    public void serialize(SortedMembers members, ByteSink target) {
        members.write(target);
    }

    @Override
    public SortedMembers deserialize(ByteSource source) {
        return SortedMembers.read(source);
    }

    @Override
    public long size(SortedMembers members) {
        return members.footprint();
    }

    @Override
    public boolean isEmpty(SortedMembers members) {
        return members.size() == 0;
    }
}
