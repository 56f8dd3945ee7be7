package dev.pyrope.internal.session;

import dev.pyrope.KeyBatch;
import dev.pyrope.Keyspace;
import dev.pyrope.Modifier;
import dev.pyrope.Reader;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.Visitor;
import dev.pyrope.Watch;
import dev.pyrope.Writer;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.index.Prefetcher;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import java.util.Objects;

/** A session on the hybrid log. Each method gains {@link Access}, loads the key, and hands over to its operation. */
public final class LogSession implements StoreSession {
    private final Engine engine;
    private final Maintenance maintenance;
    private final Access access;
    private final Key key;
    private final Room room;
    private final Reads reads;
    private final Upserts upserts;
    private final Modifications modifications;
    private final Scans scans;
    private final Prefetcher prefetcher;
    private final Watching watching;
    private final Transactions transactions;
    private final Declaration declaration;
    private Binding selected;

    public LogSession(Engine engine, Maintenance maintenance, Callers callers, Binding keyspace) {
        this.engine = engine;
        this.maintenance = maintenance;
        selected = keyspace;
        access = new Access(engine, callers);
        key = engine.newKey();
        Chain chain = engine.newChain();
        Locks locks = new Locks(access, chain);
        Editor editor = new Editor(engine, chain, key, access::frozenNow);
        room = new Room(engine, maintenance, access, locks, chain);
        upserts = new Upserts(locks, room, key, editor);
        modifications = new Modifications(locks, room, key, editor);
        reads = new Reads(access, locks, chain, key, upserts);
        scans = new Scans(access, locks, chain, key, reads, engine.log());
        prefetcher = new Prefetcher(engine.index(), engine.log());
        watching = new Watching(engine.watches(), key, reads);
        transactions = new Transactions(access, locks, room, watching);
        declaration = new Declaration(this, transactions, engine.watches(), engine.newKey());
    }

    @Override
    public boolean read(Slice bytes, Reader reader) {
        access.beginOperation();
        try {
            return reads.read(load(bytes), Objects.requireNonNull(reader, "reader"));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public void upsert(Slice bytes, Slice value, long expiresAt) {
        access.beginOperation();
        try {
            byte[] array = value.array();
            int length = RecordShape.checkLength(value.length());
            int offset = Objects.checkFromIndexSize(value.offset(), length, array.length);
            upserts.upsert(loadToWrite(bytes), array, offset, length, expiresAt);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public void upsert(Slice bytes, Writer writer) {
        access.beginOperation();
        try {
            upserts.upsert(loadToWrite(bytes), writer);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean modify(Slice bytes, Modifier modifier) {
        access.beginOperation();
        try {
            return modifications.modify(loadToWrite(bytes), modifier);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean delete(Slice bytes) {
        access.beginOperation();
        try {
            return upserts.delete(load(bytes));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public long scan(long cursor, int count, Visitor visitor) {
        access.beginOperation();
        try {
            return scans.scan(selected.contents(), cursor, count, Objects.requireNonNull(visitor, "visitor"));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public KeyBatch newKeyBatch() {
        access.checkOpen();
        return new HashBatch(this, engine.newKey());
    }

    @Override
    public void prefetch(KeyBatch keys) {
        if (!(keys instanceof HashBatch batch && batch.belongsTo(this))) {
            throw new IllegalArgumentException("The batch was not made by this session");
        }
        access.beginOperation();
        try {
            prefetcher.prefetch(batch.hashes(), batch.size());
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean tryBatch(Runnable body, Runnable whenAvailable) {
        return access.tryBatch(body, Objects.requireNonNull(whenAvailable, "whenAvailable"));
    }

    @Override
    public long size() {
        access.checkOpen();
        return selected.contents().keys();
    }

    @Override
    public void clear() {
        transactions.runExclusively(() -> {
            Keyspaces keyspaces = engine.keyspaces();
            maintenance.compactUntil(keyspaces::canClear);
            if (!keyspaces.canClear()) {
                throw room.full(Long.MAX_VALUE);
            }
            keyspaces.clear(selected, engine.log().tail());
        });
    }

    @Override
    public long now() {
        return access.now();
    }

    @Override
    public void select(Keyspace keyspace) {
        select(bindingOf(keyspace));
    }

    /** Selects a keyspace that is known to be this store's. */
    @SuppressWarnings("ReferenceEquality")
    public void select(Binding binding) {
        access.checkUsable();
        if (selected != binding) { // storing a reference costs a collector barrier
            selected = binding;
        }
    }

    @Override
    public void swap(Keyspace other) {
        Binding binding = bindingOf(other);
        transactions.runExclusively(() -> engine.keyspaces().swap(selected, binding));
    }

    @Override
    public Transaction transaction() {
        access.checkUsable();
        return declaration.reset();
    }

    @Override
    public Watch newWatch() {
        access.checkOpen();
        return new KeyWatch(engine.watches());
    }

    @Override
    public void watch(Watch watch, Slice bytes) {
        access.beginOperation();
        try {
            watching.watch(KeyWatch.of(watch, engine.watches()), selected, bytes.toByteArray());
        } finally {
            access.endOperation();
        }
    }

    @Override
    public void close() {
        access.close();
    }

    Binding selected() {
        return selected;
    }

    private Contents loadToWrite(Slice bytes) {
        room.prepareWrite();
        return load(bytes);
    }

    private Contents load(Slice bytes) {
        Contents contents = selected.contents();
        key.load(contents.id(), bytes.array(), bytes.offset(), RecordShape.checkLength(bytes.length()));
        return contents;
    }

    private Binding bindingOf(Keyspace keyspace) {
        if (keyspace instanceof Binding.Holder holder && holder.binding().belongsTo(engine.keyspaces())) {
            return holder.binding();
        }
        throw new IllegalArgumentException("The keyspace \"" + keyspace.name() + "\" belongs to another store");
    }

    @Override
    public boolean tryPrefetch(KeyBatch k, Runnable r) {
        throw new UnsupportedOperationException();
    }
}
