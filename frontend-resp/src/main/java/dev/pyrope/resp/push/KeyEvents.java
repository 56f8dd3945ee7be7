package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.ChangeListener;
import dev.pyrope.KeyChange;
import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.settings.EventClasses;
import dev.pyrope.resp.settings.Setting;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.Set;
import java.util.TreeSet;

/**
 * Publishes keyspace notifications. Commands announce most, and the store tells of keys that are new, have expired or
 * were evicted. Both do so with the key locked, so one key's events are in the order of its changes. Neither is asked
 * to unless {@code notify-keyspace-events} wants what it has.
 */
public final class KeyEvents implements ChangeListener, PerServer.Resource {
    private static final PerServer<KeyEvents> SLOT = new PerServer<>(KeyEvents::new);
    private static final Set<Event> FROM_STORE = Set.of(Event.NEW, Event.EXPIRED, Event.EVICTED);

    private static final Local<Set<Place>> CREATED = new Local<>(call -> new TreeSet<>(Place.ORDER));

    private record Place(int database, String key) {
        static final Comparator<Place> ORDER =
                Comparator.comparingInt(Place::database).thenComparing(Place::key);

        Place(int database, byte[] key) {
            this(database, new String(key, ISO_8859_1));
        }
    }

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
            case CREATED -> noteNew(change);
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

        // A new key waits for its command's own event, of whatever class that is.
        Set<Event> announced = EnumSet.copyOf(events);
        if (events.contains(Event.NEW)) {
            announced.addAll(EnumSet.complementOf(EnumSet.of(Event.KEY_MISS)));
        }
        announced.removeAll(Set.of(Event.EXPIRED, Event.EVICTED));
        instance.hooks().announce(announced, this::announce);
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

    /** Redis reports a new key after the command's misses and what it took from other keys, so it is kept back. */
    private void noteNew(KeyChange change) {
        Call call = instance.running();
        if (call == null) {
            publish(Event.NEW, "new", change);
        } else if (choice.events().contains(Event.NEW)) {
            Set<Place> created = call.local(CREATED);
            if (created.isEmpty()) {
                call.afterwards(() -> publishAllNew(created));
            }
            created.add(new Place(databases.number(change.keyspace()), change.key()));
        }
    }

    private void announce(Call call, Event event, String name, int database, byte[] key) {
        Set<Place> created = call.local(CREATED);
        if (!created.isEmpty() && event != Event.KEY_MISS) {
            if (name.endsWith("_from")) { // a key that is renamed or moved is new before its old place is told of
                publishAllNew(created);
            } else if (created.remove(new Place(database, key)) && event != Event.NEW) {
                publish("new", database, key);
            }
        }
        if (choice.events().contains(event)) {
            publish(name, database, key);
        }
    }

    private void publishAllNew(Set<Place> created) {
        created.forEach(place -> publish("new", place.database(), place.key().getBytes(ISO_8859_1)));
        created.clear();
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
