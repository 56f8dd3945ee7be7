package dev.pyrope.objects.internal.set;

import dev.pyrope.Slice;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.internal.table.Dictionary;
import dev.pyrope.objects.internal.table.DictionaryView;
import dev.pyrope.objects.internal.table.Entries;
import dev.pyrope.objects.internal.table.Operation;
import dev.pyrope.objects.internal.table.Selection;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.Visit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/** Checks each use of a set, and logs each change. */
final class SetView extends DictionaryView<Dictionary> implements SetValue {
    SetView(Loan<Dictionary> loan) {
        super(loan);
    }

    @Override
    public int size() {
        return entries().size();
    }

    @Override
    public boolean contains(Slice member) {
        return entries().find(member) != Entries.NONE;
    }

    @Override
    public boolean add(Slice member) {
        Dictionary set = loan.editToAdd(member);
        makeRoom(set, member, Dictionary.NO_VALUE);
        boolean added = set.put(member, Dictionary.NO_VALUE);
        if (added) {
            log(Operation.PUT).putSlice(member);
        }
        return added;
    }

    @Override
    public boolean remove(Slice member) {
        boolean removed = loan.edit().entries().remove(member);
        if (removed) {
            log(Operation.REMOVE).putSlice(member);
        }
        return removed;
    }

    @Override
    public boolean isOrdered() {
        return loan.read().isOrdered();
    }

    @Override
    public void forEach(Consumer<Slice> visitor) {
        try (Visit visit = loan.visit()) {
            Selection.all(entries()).forEach(showing(visit, visitor));
        }
    }

    @Override
    public long scan(long cursor, int count, Consumer<Slice> visitor) {
        try (Visit visit = loan.visit()) {
            return Selection.all(entries()).scan(cursor, count, showing(visit, visitor));
        }
    }

    @Override
    public void sample(int count, Consumer<Slice> visitor) {
        try (Visit visit = loan.visit()) {
            Selection.all(entries()).sample(count, showing(visit, visitor));
        }
    }

    @Override
    public void sampleWithRepeats(int count, Consumer<Slice> visitor) {
        try (Visit visit = loan.visit()) {
            Selection.all(entries()).sampleWithRepeats(count, showing(visit, visitor));
        }
    }

    @Override
    public void pop(int count, Consumer<Slice> visitor) {
        Dictionary set = loan.edit();
        if (size() > 0 && count >= size()) {
            forEach(visitor);
            set.clear();
            log(Operation.CLEAR);
            return;
        }
        List<Slice> chosen = new ArrayList<>();
        sample(count, member -> {
            chosen.add(Slice.of(member.toByteArray()));
            visitor.accept(member);
        });
        chosen.forEach(this::remove);
    }

    private Entries entries() {
        return loan.read().entries();
    }

    private LongConsumer showing(Visit visit, Consumer<Slice> visitor) {
        Entries entries = entries();
        return at -> visitor.accept(entries.key(at, visit.element()));
    }
}
