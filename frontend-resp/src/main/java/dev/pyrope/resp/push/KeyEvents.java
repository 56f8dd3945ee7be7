package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.ChangeListener;
import dev.pyrope.KeyChange;
import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.settings.EventClasses;
import dev.pyrope.resp.settings.Setting;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Set;

/**
 * Publishes keyspace notifications. Commands announce most, and the store tells of keys that are new, have expired or
 * were evicted. Both do so with the key locked, so one key's events are in the order of its changes. Neither is asked
 * to unless {@code notify-keyspace-events} wants what it has.
 */
public final class KeyEvents implements ChangeListener, PerServer.Resource {
    private static final PerServer<KeyEvents> SLOT = new PerServer<>(KeyEvents::new);
    private static final Set<Event> FROM_STORE = Set.of(Event.NEW, Event.EXPIRED, Event.EVICTED);

    private record Choice(Set<Event> events, boolean byKey, boolean byEvent) {}

    private final Instance instance;
    private final Channels channels;
    private final Databases databases;
    private volatile Choice choice = new Choice(Set.of(), false, false);

    /** Guarded by this. */
    private boolean listening;

    private KeyEvents(Instance instance) {
        this.instance = instance;
        channels = Channels.of(instance);
        databases = new Databases(instance);
    }

    /** Makes a server follow its setting. */
    public static void install(Instance instance) {
        instance.settings().follow(Setting.NOTIFY_KEYSPACE_EVENTS, SLOT.of(instance)::choose);
    }

    @Override
    public void onChange(KeyChange change) {
        switch (change.kind()) {
            case CREATED -> announceNew(change);
            case EXPIRED -> publish(Event.EXPIRED, "expired", change);
            case EVICTED -> publish(Event.EVICTED, "evicted", change);
            case UPDATED, DELETED -> {} // the command knows what to call it
        }
    }

    @Override
    public void close() {
        listen(false);
    }

    private void choose(EventClasses classes) {
        boolean byKey = classes.includes('K');
        boolean byEvent = classes.includes('E');
        Set<Event> events = EnumSet.allOf(Event.class);
        events.removeIf(event -> !(byKey || byEvent) || !classes.includes(event.letter()));
        choice = new Choice(events, byKey, byEvent);

        Set<Event> announced = EnumSet.copyOf(events);
        announced.removeAll(Set.of(Event.EXPIRED, Event.EVICTED));
        instance.hooks().announce(announced, (call, event, name, database, key) -> publish(name, database, key));
        listen(!Collections.disjoint(events, FROM_STORE));
    }

    private synchronized void listen(boolean wanted) {
        if (wanted && !listening) {
            instance.store().addListener(this);
        } else if (!wanted && listening) {
            instance.store().removeListener(this);
        }
        listening = wanted;
    }

    /** A command keeps its misses back until it announces something, and they must come first. */
    private void announceNew(KeyChange change) {
        Call call = instance.running();
        if (call == null) {
            publish(Event.NEW, "new", change);
        } else if (choice.events().contains(Event.NEW)) {
            call.announce(Event.NEW, "new", change.key(), databases.number(change.keyspace()));
        }
    }

    private void publish(Event event, String name, KeyChange change) {
        if (choice.events().contains(event) && channels.hasAudience()) {
            int database = databases.number(change.keyspace());
            if (database != Databases.NONE) {
                publish(name, database, change.key());
            }
        }
    }

    private void publish(String name, int database, byte[] key) {
        if (!channels.hasAudience()) {
            return;
        }
        Choice chosen = choice;
        if (chosen.byKey()) {
            channels.publish("__keyspace@" + database + "__:" + new String(key, ISO_8859_1), Slice.of(name));
        }
        if (chosen.byEvent()) {
            channels.publish("__keyevent@" + database + "__:" + name, Slice.of(key));
        }
    }
}
