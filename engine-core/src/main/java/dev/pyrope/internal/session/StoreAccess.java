package dev.pyrope.internal.session;

import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.Callers;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Journal;

/** The way into a store with a device: nobody leaves it with a cold record, or with news that could still be lost. */
final class StoreAccess extends Access {
    private final Journal journal;
    private final Chain chain;

    StoreAccess(Engine engine, Callers callers, Chain chain) {
        super(engine.epochs(), engine.gate(), callers, engine.clock());
        this.chain = chain;
        journal = engine.journal();
    }

    /** Called after a count was read. A transaction is counted as it goes, but logged at its end. */
    void confirmCount() {
        if (!journal.syncsAlways() || (isCallerInside() && !isIdleInBatch())) {
            return;
        }
        long epoch = journal.transactions().bump();
        if (isIdleInBatch()) {
            checkMayWait(!journal.transactions().hasDrained(epoch), "A transaction has to end first");
        } else {
            journal.transactions().awaitDrain(epoch);
            journal.sync();
        }
    }

    @Override
    protected void afterOperation() {
        chain.releaseCold();
    }

    /** A read waits too, because what it saw may have been logged a moment ago. */
    @Override
    protected void afterLeaving() {
        if (journal.syncsAlways()) {
            journal.sync();
        }
    }
}
