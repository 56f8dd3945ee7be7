package dev.pyrope.resp.dispatch;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;

/** Where features follow a server's commands. Safe from any thread. A thread sees a change from its next run on. */
public final class Hooks {
    /** Takes what commands {@linkplain Call#announce announce}. */
    @FunctionalInterface
    public interface Announcer {
        /** Called on the command's thread, which holds the key's lock if it wrote it. So it can't use the store. */
        void announce(Call call, Event event, String name, int database, byte[] key);
    }

    /** Hears of commands that took long. */
    @FunctionalInterface
    public interface SlowListener {
        /** The call points at the command's request. Keys may be locked. */
        void onSlow(Call call, Command command, long nanos);
    }

    /** The settings at one moment. */
    record State(Set<Event> events, Announcer announcer, long slowNanos, SlowListener slowListener) {
        boolean wants(Event event) {
            return events.contains(event);
        }
    }

    private final Interceptors interceptors = new Interceptors();
    private final List<Consumer<Client>> greeters = new CopyOnWriteArrayList<>();
    private volatile State state = new State(
            EnumSet.noneOf(Event.class),
            (call, event, name, database, key) -> {},
            Long.MAX_VALUE,
            (call, command, nanos) -> {});

    Hooks() {}

    /** Those that see every client's commands. */
    public Interceptors interceptors() {
        return interceptors;
    }

    /** Sends events of these classes to the announcer. Others cost nothing. */
    public synchronized void announce(Set<Event> events, Announcer announcer) {
        Set<Event> wanted = EnumSet.noneOf(Event.class);
        wanted.addAll(events);
        state = new State(wanted, announcer, state.slowNanos(), state.slowListener());
    }

    /** Tells the listener of each command that takes at least this long. {@link Long#MAX_VALUE} means none. */
    public synchronized void reportSlow(long nanos, SlowListener listener) {
        state = new State(state.events(), state.announcer(), nanos, listener);
    }

    /**
     * Shows each new client to the greeter, on its loop and before any request. If that throws an {@link
     * dev.pyrope.resp.wire.ErrorReply}, the client is sent the error and disconnected.
     */
    public void onConnect(Consumer<Client> greeter) {
        greeters.add(greeter);
    }

    void greet(Client client) {
        greeters.forEach(greeter -> greeter.accept(client));
    }

    State state() {
        return state;
    }
}
