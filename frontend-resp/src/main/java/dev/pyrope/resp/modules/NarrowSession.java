package dev.pyrope.resp.modules;

import dev.pyrope.KeyBatch;
import dev.pyrope.Keyspace;
import dev.pyrope.Modifier;
import dev.pyrope.ObjectType;
import dev.pyrope.Reader;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.Updater;
import dev.pyrope.Visitor;
import dev.pyrope.Watch;
import dev.pyrope.Writer;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** The session that a module's command gets: operations on its declared keys, while it runs, and nothing else. */
final class NarrowSession implements StoreSession {
    private final Loan loan;
    private final StoreSession session;
    private final DeclaredKeys keys;

    NarrowSession(Loan loan, StoreSession session, DeclaredKeys keys) {
        this.loan = loan;
        this.session = session;
        this.keys = keys;
    }

    @Override
    public boolean read(Slice key, Reader reader) {
        return session.read(readable(key), reader);
    }

    @Override
    public <T> boolean read(Slice key, ObjectType<T> type, Consumer<? super T> reader) {
        return session.read(readable(key), type, reader);
    }

    @Override
    public void upsert(Slice key, Slice value, long expiresAt) {
        session.upsert(writable(key), value, expiresAt);
    }

    @Override
    public void upsert(Slice key, Writer writer) {
        session.upsert(writable(key), writer);
    }

    @Override
    public <T> void upsert(Slice key, ObjectType<T> type, T object, long expiresAt) {
        session.upsert(writable(key), type, object, expiresAt);
    }

    @Override
    public boolean modify(Slice key, Modifier modifier) {
        return session.modify(writable(key), modifier);
    }

    @Override
    public <T> boolean update(Slice key, ObjectType<T> type, Updater<T> updater) {
        return session.update(writable(key), type, updater);
    }

    @Override
    public <T> boolean shrink(Slice key, ObjectType<T> type, Updater<T> updater) {
        return session.shrink(writable(key), type, updater);
    }

    @Override
    public boolean changeExpiry(Slice key, LongUnaryOperator change) {
        return session.changeExpiry(writable(key), change);
    }

    @Override
    public boolean delete(Slice key) {
        return session.delete(writable(key));
    }

    @Override
    public long now() {
        loan.check();
        return session.now();
    }

    @Override
    public Transaction transaction() {
        loan.check();
        return new NarrowTransaction(session.transaction());
    }

    @Override
    public void select(Keyspace keyspace) {
        throw refusal("select a keyspace");
    }

    @Override
    public void swap(Keyspace other) {
        throw refusal("swap keyspaces");
    }

    @Override
    public boolean copy(Slice key, Keyspace targetKeyspace, Slice target) {
        throw refusal("copy to a keyspace");
    }

    @Override
    public boolean move(Slice key, Keyspace targetKeyspace, Slice target) {
        throw refusal("move to a keyspace");
    }

    @Override
    public long scan(long cursor, int count, Visitor visitor) {
        throw refusal("scan");
    }

    @Override
    public long size() {
        throw refusal("count keys");
    }

    @Override
    public void clear() {
        throw refusal("clear a keyspace");
    }

    @Override
    public void liftDataLimit() {
        throw refusal("lift the data limit");
    }

    @Override
    public void abandon(String reason) {
        throw refusal("abandon a transaction");
    }

    @Override
    public Watch newWatch() {
        throw refusal("watch");
    }

    @Override
    public void watch(Watch watch, Slice key) {
        throw refusal("watch");
    }

    @Override
    public KeyBatch newKeyBatch() {
        throw refusal("prefetch");
    }

    @Override
    public void prefetch(KeyBatch batch) {
        throw refusal("prefetch");
    }

    @Override
    public boolean tryPrefetch(KeyBatch batch, Runnable whenArrived) {
        throw refusal("prefetch");
    }

    @Override
    public boolean tryBatch(Runnable body, Runnable whenAvailable) {
        throw refusal("start a batch");
    }

    @Override
    public void close() {
        throw refusal("close its session");
    }

    private Slice readable(Slice key) {
        loan.check();
        keys.check(key, false);
        return key;
    }

    private Slice writable(Slice key) {
        loan.check();
        keys.check(key, true);
        return key;
    }

    private static IllegalStateException refusal(String deed) {
        return new IllegalStateException("A module's command can't " + deed);
    }

    private final class NarrowTransaction implements Transaction {
        private final Transaction transaction;

        NarrowTransaction(Transaction transaction) {
            this.transaction = transaction;
        }

        @Override
        public Transaction reads(Slice key) {
            transaction.reads(readable(key));
            return this;
        }

        @Override
        public Transaction writes(Slice key) {
            transaction.writes(writable(key));
            return this;
        }

        @Override
        public Transaction reserve(int records, long bytes) {
            loan.check();
            transaction.reserve(records, bytes);
            return this;
        }

        @Override
        public boolean run(Runnable body) {
            loan.check();
            return transaction.run(body);
        }

        @Override
        public Transaction exclusive() {
            throw refusal("take the whole store");
        }

        @Override
        public Transaction unlessChanged(Watch watch) {
            throw refusal("watch");
        }
    }
}
