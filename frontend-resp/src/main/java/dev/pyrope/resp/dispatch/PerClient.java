package dev.pyrope.resp.dispatch;

import java.util.Objects;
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

    /** To be kept in a constant. If two threads run the factory at once, one result is thrown away. */
    public PerClient(BiFunction<Instance, Client, T> factory) {
        this.factory = factory;
    }

    /** The state of the call's client, made if there is none. */
    public T of(Call call) {
        return of(call.instance(), call.client());
    }

    /** Like {@link #of(Call)}, from any thread. A state that is made for a client that has gone is told so at once. */
    public T of(Instance instance, Client client) {
        T known = find(client);
        if (known != null) {
            return known;
        }
        client.attachIfAbsent(slot, factory.apply(instance, client));
        return Objects.requireNonNull(find(client));
    }

    /** The client's state, if it has been made. Safe from any thread. */
    @SuppressWarnings("unchecked") // a slot holds only what its own factory made
    public @Nullable T find(Client client) {
        return (T) client.attached(slot);
    }
}
