package dev.pyrope.resp.dispatch;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** Names a feature's state for a client, which is made when the client first uses the feature. */
public final class PerClient<T extends PerClient.State> {
    /** Neither method runs while one of the client's other commands does. */
    public interface State {
        /** The client has sent RESET. The state stays attached. */
        default void onReset() {}

        /** The connection has closed. Called once, on any thread. */
        default void onDisconnect() {}
    }

    private static final AtomicInteger COUNT = new AtomicInteger();

    private final int slot = COUNT.getAndIncrement();
    private final BiFunction<Instance, Client, T> factory;

    /** To be kept in a constant. */
    public PerClient(BiFunction<Instance, Client, T> factory) {
        this.factory = factory;
    }

    /** The state of the call's client, made if there is none. */
    public T of(Call call) {
        T state = find(call.client());
        if (state == null) {
            state = factory.apply(call.instance(), call.client());
            call.client().attach(slot, state);
        }
        return state;
    }

    /** The client's state, if it has been made. Safe from any thread. */
    @SuppressWarnings("unchecked") // a slot holds only what its own factory made
    public @Nullable T find(Client client) {
        return (T) client.attached(slot);
    }
}
