package dev.pyrope.resp.commands.client;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.Multi;
import dev.pyrope.resp.dispatch.PerClient;
import dev.pyrope.resp.dispatch.PerServer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** CLIENT PAUSE: parks the requests that write, or all of them, and keeps the store from reclaiming keys. */
final class Pause implements Interceptor, PerServer.Resource {
    private static final PerServer<Pause> SLOT = new PerServer<>(Pause::new);
    private static final PerClient<PerClient.State> DEPARTURE =
            new PerClient<>((instance, client) -> new Departure(of(instance), client.id()));

    /** How long the command waits for writes that other threads have in hand, whose clients may have gone. */
    private static final long SETTLING_SECONDS = 1;

    /**
     * A pause as it stands. Extending it makes another.
     *
     * @param endMillis on the scale of {@link #now}
     */
    private record Period(boolean stopsReads, long endMillis, CompletableFuture<?> timer) {}

    /** Keeps a long pause from gathering the clients that have given up. */
    private record Departure(Pause pause, long client) implements PerClient.State {
        @Override
        public void onDisconnect() {
            pause.release(client);
        }
    }

    private final Instance instance;
    private final long origin = System.nanoTime();

    /** Guarded by this: the waits of the parked clients by id, in the order in which they came and will go on. */
    private final Map<Long, CompletableFuture<?>> held = new LinkedHashMap<>();

    /** Changed under this object's lock. */
    private volatile @Nullable Period period;

    private Pause(Instance instance) {
        this.instance = instance;
    }

    static Pause of(Instance instance) {
        return SLOT.of(instance);
    }

    /**
     * Starts a pause. One that is under way never becomes shorter or milder. The caller has the store to itself, so no
     * loop is in the middle of a run that has not seen this.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // The timer's action can't fail.
    synchronized void begin(long millis, boolean stopsReads) {
        Period old = period;
        Period next = new Period(
                stopsReads || (old != null && old.stopsReads()),
                Math.max(now() + millis, old == null ? 0 : old.endMillis()),
                new CompletableFuture<>());
        period = next;
        if (old == null) {
            instance.hooks().interceptors().add(this);
            instance.store().setReclaiming(false);
        } else {
            old.timer().complete(null);
        }
        next.timer().thenRun(() -> endIfCurrent(next));
        next.timer().completeOnTimeout(null, next.endMillis() - now(), TimeUnit.MILLISECONDS);
    }

    /** Completes when the writes that were admitted before the pause, and went to a worker, are done. */
    CompletableFuture<?> settled(Client caller) {
        List<CompletableFuture<?>> writes = new ArrayList<>();
        for (Client client : instance.clients()) {
            Command command = client.lastCommand(instance.table());
            if (client.id() != caller.id()
                    && client.isBusy()
                    && command != null
                    && (Flag.haveEffects(command.flags()) || command.isScript() || command.isExec())) {
                CompletableFuture<?> replied = new CompletableFuture<>();
                client.send(output -> replied.complete(null));
                writes.add(replied);
            }
        }
        return CompletableFuture.allOf(writes.toArray(CompletableFuture<?>[]::new))
                .completeOnTimeout(null, SETTLING_SECONDS, TimeUnit.SECONDS);
    }

    synchronized void end() {
        Period ended = period;
        if (ended != null) {
            period = null;
            instance.hooks().interceptors().remove(this);
            instance.store().setReclaiming(true);
            ended.timer().complete(null);
            List.copyOf(held.keySet()).forEach(this::release);
        }
    }

    @Override
    public void admit(Call call, Command command) {
        Period present = period;
        Multi multi = call.client().multi();
        if (present != null
                && call.origin() == null
                && (present.stopsReads()
                        || Flag.haveEffects(command.flags(call))
                        || (command.isExec() && multi != null && multi.hasEffects()))) {
            hold(call);
        }
    }

    @Override
    public void close() {
        end();
    }

    private synchronized void hold(Call call) {
        if (period != null) {
            DEPARTURE.of(call);
            call.park(held.computeIfAbsent(call.client().id(), id -> new CompletableFuture<>()));
        }
    }

    private synchronized void release(long client) {
        CompletableFuture<?> wait = held.remove(client);
        if (wait != null) {
            wait.complete(null);
        }
    }

    private synchronized void endIfCurrent(Period timedOut) {
        if (timedOut.equals(period)) {
            end();
        }
    }

    private long now() {
        return TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - origin);
    }
}
