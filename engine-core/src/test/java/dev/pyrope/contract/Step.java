package dev.pyrope.contract;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import java.util.function.Consumer;

/** Each place where an engine calls a user's code. */
enum Step {
    READ,
    VISIT,
    WRITER_SHAPE,
    WRITER_INITIAL,
    WRITER_OVER_OLD,
    NEEDS_INITIAL,
    INITIAL,
    IN_PLACE,
    NEEDS_COPY_OLD,
    NEEDS_COPY_SHAPE,
    COPY_OLD,
    COPY_NEW,
    AFTER;

    /** Whether the step is reached only if the key is absent. The others need it present, with a length of three. */
    boolean needsAbsentKey() {
        return this == WRITER_INITIAL || this == NEEDS_INITIAL || this == INITIAL;
    }

    /** Runs an operation that hands this step's view, a value or a shape, to the hook. */
    void run(Session session, Slice key, Consumer<Object> hook) {
        Script script = new Script();
        switch (this) {
            case READ -> session.read(key, hook::accept);
            case VISIT -> {
                long cursor = 0;
                do {
                    cursor = session.scan(cursor, 100, (name, value) -> hook.accept(value));
                } while (cursor != 0);
            }
            case WRITER_SHAPE -> session.upsert(key, new Fill(hook::accept, value -> {}));
            case WRITER_INITIAL, WRITER_OVER_OLD ->
                session.upsert(key, new Fill(shape -> shape.length(3), hook::accept));
            case NEEDS_INITIAL -> session.modify(key, script.creates(hook::accept, value -> {}));
            case INITIAL -> session.modify(key, script.creates(shape -> shape.length(3), hook::accept));
            case IN_PLACE -> session.modify(key, script.updates(hook::accept));
            case NEEDS_COPY_OLD -> session.modify(key, script.examines(hook::accept));
            case NEEDS_COPY_SHAPE -> session.modify(key, script.copies(hook::accept, (old, value) -> {}));
            case COPY_OLD -> session.modify(key, script.copies(shape -> {}, (old, value) -> hook.accept(old)));
            case COPY_NEW -> session.modify(key, script.copies(shape -> {}, (old, value) -> hook.accept(value)));
            case AFTER ->
                session.modify(
                        key, script.copies(shape -> {}, (old, value) -> {}).then(hook::accept));
        }
    }
}
