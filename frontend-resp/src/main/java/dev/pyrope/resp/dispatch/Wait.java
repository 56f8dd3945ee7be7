package dev.pyrope.resp.dispatch;

import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.wire.Reply;
import java.util.function.Consumer;

/**
 * What a command that found nothing {@linkplain Call#block waits} for.
 *
 * @param type the name of the type that a key must hold to be of use
 * @param firstKey the index of the first of {@code keyCount} consecutive arguments
 * @param timeoutMillis 0 for no limit
 * @param otherwise writes the reply for a timeout
 */
public record Wait(
        String type,
        int firstKey,
        int keyCount,
        long timeoutMillis,
        Retry retry,
        boolean seesLoss,
        Consumer<Reply> otherwise) {
    /** A waiting command's next try. It runs on any thread, so it keeps nothing that the first {@link Call} lent. */
    @FunctionalInterface
    public interface Retry {
        /**
         * Runs in a transaction on the command's keys. It replies, or throws an error reply, or returns false to wait on. It neither blocks again nor leaves its reply to a worker.
         *
         * @param key the index of the key that has changed, and holds the awaited type
         */
        boolean serve(Call call, int key);
    }

    /** A wait for one of some keys to have something, whose timeout is answered with a nil array. */
    public static Wait forKeys(CollectionType<?> type, int firstKey, int keyCount, long timeoutMillis, Retry retry) {
        return new Wait(type.name(), firstKey, keyCount, timeoutMillis, retry, false, Reply::nilArray);
    }

    /** A wait that only time, or another client, ends. */
    public static Wait forTimeout(long timeoutMillis, Consumer<Reply> reply) {
        return new Wait("", 0, 0, timeoutMillis, (call, key) -> false, false, reply);
    }

    /** This wait, with a try also when a key is gone or holds another type. */
    public Wait evenIfLost() {
        return new Wait(type, firstKey, keyCount, timeoutMillis, retry, true, otherwise);
    }
}
