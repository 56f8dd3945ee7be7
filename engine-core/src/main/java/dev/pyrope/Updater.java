package dev.pyrope;

/**
 * The callback of {@link StoreSession#update}.
 *
 * @param <T> the class of the objects
 */
@FunctionalInterface
public interface Updater<T> {
    /**
     * Runs exactly once. For each change that it makes to the object, it writes an operation from which {@link
     * ObjectType#operate} makes the same change. If it writes none, it must change nothing. What it changed and wrote
     * before it threw is kept. Neither argument may be used afterwards.
     */
    void update(T object, ByteSink operations);
}
