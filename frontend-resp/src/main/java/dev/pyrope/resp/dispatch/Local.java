package dev.pyrope.resp.dispatch;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;

/** Names an object that each {@link Call} makes once and reuses, such as a callback of a command that must not allocate. */
public final class Local<T> {
    private static final AtomicInteger COUNT = new AtomicInteger();

    private final int slot = COUNT.getAndIncrement();
    private final Function<Call, T> factory;

    /** To be kept in a constant. */
    public Local(Function<Call, T> factory) {
        this.factory = factory;
    }

    int slot() {
        return slot;
    }

    T create(Call call) {
        return factory.apply(call);
    }
}
