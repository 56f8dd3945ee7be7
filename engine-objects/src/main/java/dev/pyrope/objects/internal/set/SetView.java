package dev.pyrope.objects.internal.set;

import dev.pyrope.Slice;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.internal.table.Dictionary;
import dev.pyrope.objects.internal.table.DictionaryView;
import dev.pyrope.objects.internal.table.Entries;
import dev.pyrope.objects.internal.table.Operation;
import dev.pyrope.objects.internal.table.Selection;
import dev.pyrope.objects.internal.view.Loan;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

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
        Dictionary set = edit();
        Slice own = detach(member);
        makeRoom(set, own, Dictionary.NO_VALUE);
        boolean added = set.put(own, Dictionary.NO_VALUE);
        if (added) {
            log(Operation.PUT).putSlice(own);
        }
        return added;
    }

    @Override
    public boolean remove(Slice member) {
        return removeDetached(edit(), detach(member));
    }

    @Override
    public boolean isOrdered() {
        return loan.read().isOrdered();
    }

    @Override
    public void forEach(Consumer<Slice> visitor) {
        Selection.all(entries()).forEach(showing(visitor));
    }

    @Override
    public long scan(long cursor, int count, Consumer<Slice> visitor) {
        return Selection.all(entries()).scan(cursor, count, showing(visitor));
    }

    @Override
    public void sample(int count, Consumer<Slice> visitor) {
        Selection.all(entries()).sample(count, showing(visitor));
    }

    @Override
    public void sampleWithRepeats(int count, Consumer<Slice> visitor) {
        Selection.all(entries()).sampleWithRepeats(count, showing(visitor));
    }

    @Override
    public void pop(int count, Consumer<Slice> visitor) {
        Dictionary set = edit();
        if (size() > 0 && count >= size()) {
            forEach(visitor);
            set.clear();
            log(Operation.CLEAR);
            return;
        }
        List<Slice> chosen = new ArrayList<>();
        sample(count, member -> {
            chosen.add(detach(member));
            visitor.accept(member);
        });
        chosen.forEach(member -> removeDetached(set, member));
    }

    private boolean removeDetached(Dictionary set, Slice member) {
        boolean removed = set.entries().remove(member);
        if (removed) {
            log(Operation.REMOVE).putSlice(member);
        }
        return removed;
    }

    private Entries entries() {
        return loan.read().entries();
    }

    private LongConsumer showing(Consumer<Slice> visitor) {
        Entries entries = entries();
        Slice member = window();
        BiConsumer<Slice, Slice> ofKeys = (key, value) -> visitor.accept(key);
        return at -> show(ofKeys, entries.key(at, member), Dictionary.NO_VALUE);
    }
}
