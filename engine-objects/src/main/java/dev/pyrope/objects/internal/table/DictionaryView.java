package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.View;
import java.util.function.BiConsumer;

/** What the views of hashes and sets share: they show slices of the data itself, and keep that from doing harm. */
public abstract class DictionaryView<T> extends View<T> {
    private boolean hasShown;
    private int visitors;

    protected DictionaryView(Loan<T> loan) {
        super(loan);
    }

    /** The data, to be changed. A change would move the entries under a visit. */
    protected final T edit() {
        T data = loan.edit();
        if (visitors > 0) {
            throw new IllegalStateException("A visitor can't change its collection");
        }
        return data;
    }

    /** A slice to aim at the data, and to show to the caller. */
    protected final Slice window() {
        hasShown = true;
        return new Slice();
    }

    /** An argument that a change can't alter, even if the caller has it from this view. */
    protected final Slice detach(Slice argument) {
        return hasShown ? Slice.of(argument.toByteArray()) : argument;
    }

    /** Calls a visitor, which must not change the data. */
    protected final void show(BiConsumer<Slice, Slice> visitor, Slice key, Slice value) {
        visitors++;
        try {
            visitor.accept(key, value);
        } finally {
            visitors--;
        }
    }

    /** Makes the dictionary able to take an entry. */
    protected final void makeRoom(Dictionary dictionary, Slice key, Slice value) {
        if (dictionary.needsTable(key, value)) {
            long seed = Table.freshSeed();
            dictionary.expand(seed);
            log(Operation.EXPAND).putLong(seed);
        }
    }

    /** Starts an operation, and returns where the rest of it goes. */
    protected final ByteSink log(int operation) {
        ByteSink operations = loan.operations();
        operations.putByte(operation);
        return operations;
    }
}
