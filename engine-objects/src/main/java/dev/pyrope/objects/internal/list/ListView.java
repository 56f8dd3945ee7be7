package dev.pyrope.objects.internal.list;

import dev.pyrope.Slice;
import dev.pyrope.objects.ListValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.View;
import dev.pyrope.objects.internal.view.Visit;
import java.util.Objects;

/** Checks each use of a list, and logs each change. */
final class ListView extends View<ChunkedList> implements ListValue {

    ListView(Loan<ChunkedList> loan) {
        super(loan);
    }

    @Override
    public int size() {
        return loan.read().size();
    }

    @Override
    public Slice get(int index) {
        ChunkedList list = loan.read();
        Slice element = new Slice();
        list.show(Objects.checkIndex(index, list.size()), element);
        return element.wrap(element.toByteArray());
    }

    @Override
    public void visit(int from, int to, Visitor visitor) {
        walk(from, to, false, visitor);
    }

    @Override
    public void visitBackward(int from, int to, Visitor visitor) {
        walk(from, to, true, visitor);
    }

    @Override
    public void add(int index, Slice element) {
        ChunkedList list = loan.editToAdd(element);
        list.add(Objects.checkIndex(index, list.size() + 1), element);
        ListOperations.add(loan.operations(), index, element);
    }

    @Override
    public void set(int index, Slice element) {
        ChunkedList list = loan.editToAdd(element);
        list.set(Objects.checkIndex(index, list.size()), element);
        ListOperations.set(loan.operations(), index, element);
    }

    @Override
    public void removeRange(int from, int to) {
        ChunkedList list = loan.edit();
        if (Objects.checkFromToIndex(from, to, list.size()) < to) {
            list.removeRange(from, to);
            ListOperations.removeRange(loan.operations(), from, to);
        }
    }

    @Override
    public int removeEqual(int from, int to, Slice element) {
        ChunkedList list = loan.edit();
        int removed = Objects.checkFromToIndex(from, to, list.size()) < to ? list.removeEqual(from, to, element) : 0;
        if (removed > 0) {
            ListOperations.removeEqual(loan.operations(), from, to, element);
        }
        return removed;
    }

    private void walk(int from, int to, boolean backward, Visitor visitor) {
        ChunkedList list = loan.read();
        if (Objects.checkFromToIndex(from, to, list.size()) == to) {
            return;
        }
        try (Visit visit = loan.visit()) {
            if (backward) {
                list.visitBackward(from, to, visit.element(), visitor);
            } else {
                list.visit(from, to, visit.element(), visitor);
            }
        }
    }
}
