package dev.pyrope.objects.internal.sorted;

import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.View;
import dev.pyrope.objects.internal.view.Visit;
import java.util.Objects;
import java.util.function.ObjDoubleConsumer;

/** Checks each use of a sorted set, and logs each change. */
final class SortedSetView extends View<SortedMembers> implements SortedSetValue {

    SortedSetView(Loan<SortedMembers> loan) {
        super(loan);
    }

    @Override
    public int size() {
        return loan.read().size();
    }

    @Override
    public double score(Slice member) {
        return loan.read().score(member);
    }

    @Override
    public int rank(Slice member) {
        return loan.read().rank(member);
    }

    @Override
    public int countBelow(double score, boolean orEqual) {
        return loan.read().countBelow(checked(score), orEqual);
    }

    @Override
    public int countBelow(Slice member, boolean orEqual) {
        return loan.read().countBelow(Objects.requireNonNull(member), orEqual);
    }

    @Override
    public void forEach(int from, int to, ObjDoubleConsumer<Slice> visitor) {
        visit(from, to, false, visitor);
    }

    @Override
    public void forEachDescending(int from, int to, ObjDoubleConsumer<Slice> visitor) {
        visit(from, to, true, visitor);
    }

    @Override
    public long scan(long cursor, int count, ObjDoubleConsumer<Slice> visitor) {
        SortedMembers members = loan.read();
        if (count <= 0) {
            throw new IllegalArgumentException("A scan's count must be positive, not " + count);
        }
        try (Visit visit = loan.visit()) {
            return members.scan(cursor, count, visit.element(), visitor);
        }
    }

    @Override
    public boolean put(Slice member, double score) {
        double old = loan.editToAdd(member, member).put(member, checked(score)); // a large set holds it twice

        if (Double.compare(old, score) != 0) {
            SortedSetType.logPut(loan.operations(), member, score);
        }
        return Double.isNaN(old);
    }

    @Override
    public boolean remove(Slice member) {
        boolean removed = loan.edit().remove(member);
        if (removed) {
            SortedSetType.logRemove(loan.operations(), member);
        }
        return removed;
    }

    @Override
    public void removeRange(int from, int to) {
        SortedMembers members = loan.edit();
        int size = members.size();
        Objects.checkFromToIndex(from, to, size);
        try {
            members.removeRange(from, to);
        } finally {
            if (members.size() < size) {
                SortedSetType.logRemoveRange(loan.operations(), from, from + size - members.size());
            }
        }
    }

    private void visit(int from, int to, boolean descending, ObjDoubleConsumer<Slice> visitor) {
        SortedMembers members = loan.read();
        Objects.checkFromToIndex(from, to, members.size());
        try (Visit visit = loan.visit()) {
            members.forEach(from, to, descending, visit.element(), visitor);
        }
    }

    private static double checked(double score) {
        if (Double.isNaN(score)) {
            throw new IllegalArgumentException("A score can't be NaN");
        }
        return score;
    }
}
