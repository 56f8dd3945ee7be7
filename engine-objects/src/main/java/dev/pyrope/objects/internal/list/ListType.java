package dev.pyrope.objects.internal.list;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.objects.ListValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.ViewedType;

/**
 * Lists, which are stored as their {@linkplain Chunk chunks}:
 *
 * <pre>
 * | layout: 1 | number of chunks | for each: number of elements | length in bytes | entries |
 * </pre>
 */
public final class ListType extends ViewedType<ChunkedList, ListValue> {
    private static final int LAYOUT = 1;

    @Override
    public String name() {
        return "list";
    }

    @Override
    protected ListValue view(Loan<ChunkedList> loan) {
        return new ListView(loan);
    }

    @Override
    public ChunkedList create() {
        return new ChunkedList();
    }

    @Override
    public void operate(ChunkedList list, ByteSource operation) {
        ListOperations.apply(list, operation);
    }

    @Override
    public void serialize(ChunkedList list, ByteSink target) {
        target.putByte(LAYOUT);
        list.writeTo(target);
    }

    @Override
    public ChunkedList deserialize(ByteSource source) {
        int layout = source.getByte();
        if (layout != LAYOUT) {
            throw new IllegalArgumentException("Unknown layout of a list: " + layout);
        }
        return ChunkedList.readFrom(source);
    }

    @Override
    public long size(ChunkedList list) {
        return list.footprint();
    }

    @Override
    public boolean isEmpty(ChunkedList list) {
        return list.size() == 0;
    }
}
