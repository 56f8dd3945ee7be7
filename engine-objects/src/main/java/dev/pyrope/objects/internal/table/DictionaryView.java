package dev.pyrope.objects.internal.table;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.View;

/** The logging that the views of hashes and sets share. */
public abstract class DictionaryView<T> extends View<T> {

    protected DictionaryView(Loan<T> loan) {
        super(loan);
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
