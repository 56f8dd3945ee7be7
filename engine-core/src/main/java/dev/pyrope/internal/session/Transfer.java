package dev.pyrope.internal.session;

import dev.pyrope.MutableValue;
import dev.pyrope.ObjectType;
import dev.pyrope.Reader;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Transaction;
import dev.pyrope.Value;
import dev.pyrope.Writer;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Blobs;
import dev.pyrope.internal.session.ObjectRoom.Purpose;
import dev.pyrope.internal.type.Typed;
import dev.pyrope.internal.write.Engine;
import dev.pyrope.internal.write.ObjectEffect;
import java.io.IOException;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One copy or move of a key, as a transaction. */
final class Transfer implements Reader, Writer {
    private final LogSession session;
    private final ObjectWrites objects;
    private final Engine engine;
    private final Binding sourceKeyspace;
    private final Slice source;
    private final Binding targetKeyspace;
    private final Slice target;

    // What the source holds.
    private boolean exists;
    private @Nullable ObjectType<?> type;
    private byte[] bytes = {};
    private long footprint;
    private long expiresAt;
    private long etag;
    private @Nullable Typed<?> object;

    Transfer(
            LogSession session,
            ObjectWrites objects,
            Engine engine,
            Slice source,
            Binding targetKeyspace,
            Slice target) {
        this.session = session;
        this.objects = objects;
        this.engine = engine;
        this.source = source;
        this.targetKeyspace = targetKeyspace;
        this.target = target;
        sourceKeyspace = session.selected();
    }

    /** Returns whether the source exists. */
    boolean run(boolean moves) {
        Transaction transaction = moves
                ? session.transaction().writes(source)
                : session.transaction().reads(source);
        try {
            session.select(targetKeyspace);
            transaction.writes(target).run(() -> {
                session.select(sourceKeyspace);
                exists = session.read(source, this);
                if (exists) {
                    transfer(moves);
                }
            });
            return exists;
        } finally {
            session.select(sourceKeyspace);
        }
    }

    private void transfer(boolean moves) {
        if (sourceKeyspace.equals(targetKeyspace) && Arrays.equals(source.toByteArray(), target.toByteArray())) {
            return;
        }
        if (type != null && moves) {
            handOver();
            return;
        }
        if (type == null) {
            session.select(targetKeyspace);
            session.upsert(target, this);
        } else {
            copyObject(type);
        }
        if (moves) {
            session.select(sourceKeyspace);
            session.delete(source);
        }
    }

    @Override
    public void read(Value value) {
        type = value.type();
        footprint = value.footprint();
        expiresAt = value.expiresAt();
        etag = value.etag();
        if (type == null) {
            bytes = value.toByteArray();
        }
    }

    @Override
    public void shape(Shape shape) {
        shape.length(bytes.length).expiresAt(expiresAt).etag(etag);
    }

    @Override
    public void initial(MutableValue value) {
        value.putBytes(0, bytes, 0, bytes.length);
    }

    private <T> void copyObject(ObjectType<T> held) {
        Blobs blobs = engine.space().blobs();
        session.read(
                source,
                held,
                original -> object = new Typed<>(held, new Typed<>(held, original, blobs).copyOfObject(), blobs));
        attach(Objects.requireNonNull(object), Purpose.GROW, objects.whole());
    }

    /**
     * The log gets one effect for both keys. A checkpoint may hold the source's end already, so it gets the whole object.
     * The source is readied first, because that may be refused.
     */
    private void handOver() {
        onSource(contents -> objects.withObject(contents, Purpose.toRewrite(footprint), held -> {}));
        session.select(targetKeyspace);
        session.delete(target);
        byte[] newKey = target.toByteArray();
        ObjectEffect departure = (effects, keyspace, record, isLate) -> {
            if (isLate) {
                effects.delete(keyspace, record);
            } else {
                effects.move(keyspace, record, targetKeyspace.number(), newKey);
            }
        };
        onSource(contents -> objects.withObject(
                contents, Purpose.SHRINK, held -> object = objects.detach(contents, held, departure)));
        try {
            attach(Objects.requireNonNull(object), Purpose.FINISH, (effects, keyspace, record, isLate) -> {
                if (isLate) {
                    objects.whole().stage(effects, keyspace, record, true);
                }
            });
        } catch (RuntimeException | Error e) {
            IOException cause = new IOException("A key could not be given the object that another had lost: " + e, e);
            engine.journal().failForGood(new StorageException(String.valueOf(cause.getMessage()), cause));
            throw e;
        }
    }

    private <T> void attach(Typed<T> typed, Purpose purpose, ObjectEffect effect) {
        session.select(targetKeyspace);
        session.operateOn(
                target, contents -> objects.upsert(contents, typed.type(), typed.object(), expiresAt, purpose, effect));
    }

    private void onSource(Consumer<Contents> operation) {
        session.select(sourceKeyspace);
        session.operateOn(source, operation);
    }
}
