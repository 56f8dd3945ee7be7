package dev.pyrope.internal.session;

import dev.pyrope.ByteSource;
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
import dev.pyrope.internal.callback.Access;
import dev.pyrope.internal.callback.HashBatch;
import dev.pyrope.internal.callback.RecordShape;
import dev.pyrope.internal.index.Chain;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.session.ObjectRoom.Purpose;
import dev.pyrope.internal.write.Editor;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.Recorder;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.LongUnaryOperator;

/** A session on the hybrid log. Each method gains {@link Access}, loads the key, and hands over to its operation. */
public final class LogSession implements StoreSession {
    private final Engine engine;
    private final Maintenance maintenance;
    private final StoreAccess access;
    private final Key key;
    private final Room room;
    private final Reads reads;
    private final Upserts upserts;
    private final Modifications modifications;
    private final ObjectWrites objectWrites;
    private final ObjectReads objectReads;
    private final ExpiryChanges expiryChanges;
    private final Scans scans;
    private final Admission admission;
    private final Recorder recorder;
    private final Prefetches prefetches;
    private final Watching watching;
    private final Transactions transactions;
    private final Declaration declaration;
    private Binding selected;

    public LogSession(Engine engine, Services services, Binding keyspace) {
        this.engine = engine;
        maintenance = services.maintenance();
        selected = keyspace;
        key = engine.newKey();
        Chain chain = engine.newChain();
        access = new StoreAccess(engine, services.callers(), chain);
        Locks locks = new Locks(access, chain);
        recorder = engine.newRecorder();
        Editor editor = new Editor(engine, chain, key, access::frozenNow, recorder);
        admission = new Admission(access, engine.journal(), services.eviction());
        Fetches fetches = new Fetches(engine, services.spiller(), access, chain);
        room = new Room(engine, services, access, locks, chain, admission, fetches);
        upserts = new Upserts(locks, room, admission, key, editor);
        reads = new Reads(access, locks, chain, key, upserts, fetches, engine);
        modifications = new Modifications(locks, room, admission, key, editor, reads);
        ObjectRoom objectRoom = new ObjectRoom(engine, services, access, locks, room, admission);
        objectWrites = new ObjectWrites(engine, access, locks, chain, room, objectRoom, reads, key, editor);
        objectReads = new ObjectReads(engine, access, locks, chain, key, reads, objectWrites, objectRoom, fetches);
        expiryChanges = new ExpiryChanges(reads, modifications, objectWrites);
        scans = new Scans(access, locks, chain, key, reads, fetches);
        prefetches = new Prefetches(engine, services.readers(), access);
        watching = new Watching(engine.watches(), key, reads);
        transactions = new Transactions(
                access, locks, room, admission, prefetches, watching, recorder, maintenance, objectReads);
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
            upserts.upsert(load(bytes), array, offset, length, expiresAt);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public void upsert(Slice bytes, Writer writer) {
        access.beginOperation();
        try {
            upserts.upsert(load(bytes), writer);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean modify(Slice bytes, Modifier modifier) {
        access.beginOperation();
        try {
            return modifications.modify(load(bytes), modifier);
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
    public <T> boolean read(Slice bytes, ObjectType<T> type, Consumer<? super T> reader) {
        access.beginOperation();
        try {
            return objectReads.read(load(bytes), type, Objects.requireNonNull(reader, "reader"));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public <T> boolean update(Slice bytes, ObjectType<T> type, Updater<T> updater) {
        return update(bytes, type, updater, Purpose.GROW);
    }

    @Override
    public <T> boolean shrink(Slice bytes, ObjectType<T> type, Updater<T> updater) {
        return update(bytes, type, updater, Purpose.SHRINK);
    }

    @Override
    public <T> void upsert(Slice bytes, ObjectType<T> type, T object, long expiresAt) {
        if (type.isEmpty(object)) {
            delete(bytes);
        } else {
            operateOn(
                    bytes,
                    contents ->
                            objectWrites.upsert(contents, type, object, expiresAt, Purpose.GROW, objectWrites.whole()));
        }
    }

    /** For recovery: like {@link #upsert(Slice, ObjectType, Object, long)}, whatever the object's size. */
    public <T> void restore(Slice bytes, ObjectType<T> type, ByteSource serialized, long expiresAt) {
        T object = type.deserialize(serialized);
        operateOn(
                bytes,
                contents ->
                        objectWrites.upsert(contents, type, object, expiresAt, Purpose.FINISH, objectWrites.whole()));
    }

    /** For recovery: applies logged operations to the key's object. */
    public void repeat(Slice bytes, ByteSource operations, long expiresAt) {
        operateOn(
                bytes,
                contents -> objectWrites.withObject(
                        contents, Purpose.FINISH, type -> objectWrites.repeat(contents, type, operations, expiresAt)));
    }

    @Override
    public boolean changeExpiry(Slice bytes, LongUnaryOperator change) {
        access.beginOperation();
        try {
            return expiryChanges.run(load(bytes), Objects.requireNonNull(change, "change"));
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean copy(Slice bytes, Keyspace targetKeyspace, Slice target) {
        return transfer(bytes, bindingOf(targetKeyspace), target, false);
    }

    @Override
    public boolean move(Slice bytes, Keyspace targetKeyspace, Slice target) {
        return transfer(bytes, bindingOf(targetKeyspace), target, true);
    }

    /** {@link #copy} or {@link #move}, to a keyspace that is known to be this store's. */
    public boolean transfer(Slice bytes, Binding targetKeyspace, Slice target, boolean moves) {
        return new Transfer(this, objectWrites, engine, bytes, targetKeyspace, target).run(moves);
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
        return new HashBatch(this, engine.newKey(), () -> selected.contents().id());
    }

    @Override
    public void prefetch(KeyBatch keys) {
        HashBatch batch = HashBatch.of(this, keys);
        access.beginOperation();
        try {
            prefetches.prefetch(batch);
        } finally {
            access.endOperation();
        }
    }

    @Override
    public boolean tryPrefetch(KeyBatch keys, Runnable whenArrived) {
        HashBatch batch = HashBatch.of(this, keys);
        access.beginOperation();
        try {
            return prefetches.tryPrefetch(batch, Objects.requireNonNull(whenArrived, "whenArrived"));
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
        long keys = selected.contents().keys();
        access.confirmCount();
        return keys;
    }

    @Override
    public void clear() {
        transactions.runExclusively(() -> {
            admission.checkWritable();
            Keyspaces keyspaces = engine.keyspaces();
            maintenance.compactUntil(keyspaces::canClear);
            if (!keyspaces.canClear()) {
                throw room.full(Long.MAX_VALUE);
            }
            recorder.clear(selected.number()); // before a count can show it
            keyspaces.clear(selected, engine.log().tail());
            admission.noteWrite();
            engine.listeners().tell(listener -> listener.onClear(selected.name()));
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
        swap(bindingOf(other));
    }

    /** Like {@link #swap(Keyspace)}, with a keyspace that is known to be this store's. */
    public void swap(Binding binding) {
        transactions.runExclusively(() -> {
            admission.checkWritable();
            recorder.swap(selected.number(), binding.number());
            engine.keyspaces().swap(selected, binding);
            admission.noteWrite();
            engine.listeners().tell(listener -> listener.onSwap(selected.name(), binding.name()));
        });
    }

    @Override
    public Transaction transaction() {
        access.checkUsable();
        return declaration.reset();
    }

    @Override
    public void liftDataLimit() {
        transactions.checkRunning(false);
        admission.liftLimit();
    }

    @Override
    public void abandon(String reason) {
        transactions.checkRunning(true);
        recorder.abandon(Objects.requireNonNull(reason, "reason"));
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
        if (access.close()) {
            recorder.close();
        }
    }

    Binding selected() {
        return selected;
    }

    /** Runs an operation on a key. */
    void operateOn(Slice bytes, Consumer<Contents> operation) {
        access.beginOperation();
        try {
            operation.accept(load(bytes));
        } finally {
            access.endOperation();
        }
    }

    private <T> boolean update(Slice bytes, ObjectType<T> type, Updater<T> updater, Purpose purpose) {
        access.beginOperation();
        try {
            return objectWrites.update(load(bytes), type, Objects.requireNonNull(updater, "updater"), purpose);
        } finally {
            access.endOperation();
        }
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
}
