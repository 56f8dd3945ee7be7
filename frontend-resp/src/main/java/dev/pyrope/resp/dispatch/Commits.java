package dev.pyrope.resp.dispatch;

import dev.pyrope.Durability;
import dev.pyrope.Store;
import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.Reply;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the promise of {@code appendfsync always}: no reply shows a write that could still be lost. Replies wait in their
 * connections for the store's next sync, which all of them share. Safe from any thread.
 */
final class Commits {
    private final Store store;
    private final BiConsumer<Throwable, Output> reportFailure = this::reportFailure;
    private volatile @Nullable String failure;

    Commits(Store store) {
        this.store = store;
    }

    /** The error for every command on data, once a sync has failed and so any of it might be lost. Otherwise null. */
    @Nullable
    String refusal() {
        String error = failure;
        return error != null
                        && store.durability() == Durability.ALWAYS_SYNC
                        && store.stats().failure().isPresent()
                ? error
                : null;
    }

    /** Whether the store keeps an operation log. */
    boolean areLogged() {
        Durability durability = store.durability();
        return durability == Durability.BACKGROUND_SYNC || durability == Durability.ALWAYS_SYNC;
    }

    /** On the loop, at the end of a call or task whose replies show data. */
    void confirm(Client client) {
        if (store.durability() == Durability.ALWAYS_SYNC) {
            CompletableFuture<Void> synced = store.syncAsync();
            if (!synced.isDone() || synced.isCompletedExceptionally()) {
                client.connection().holdOutput(synced, reportFailure);
            }
        }
    }

    private void reportFailure(Throwable cause, Output output) {
        String error = Failures.unwritable(cause);
        failure = error;
        new Reply(output, 2).error(error);
    }
}
