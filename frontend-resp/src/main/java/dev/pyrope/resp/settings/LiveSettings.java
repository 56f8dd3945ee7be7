package dev.pyrope.resp.settings;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** The present value of each {@link Setting}. Safe from any thread. */
public final class LiveSettings {
    private record Follower(Setting<?> setting, Runnable action) {}

    /** Guarded by this. */
    private final List<Follower> followers = new ArrayList<>();

    /** By slot. Replaced as a whole, so that readers need no lock. */
    private volatile Object[] values = parse(Map.of());

    /** Takes no lock and allocates nothing. */
    @SuppressWarnings("unchecked") // A slot holds what its own setting parsed.
    public <T> T get(Setting<T> setting) {
        return (T) values[setting.slot()];
    }

    /** Gives the value now, and each new one before CONFIG SET replies. Calls never overlap, and must not block. */
    public synchronized <T> void follow(Setting<T> setting, Consumer<? super T> follower) {
        followers.add(new Follower(setting, () -> follower.accept(get(setting))));
        follower.accept(get(setting));
    }

    /** Takes the host's valid values, by name. */
    public synchronized void update(Map<String, String> texts) {
        Object[] old = values;
        values = parse(texts);
        for (Follower follower : followers) {
            if (!get(follower.setting).equals(old[follower.setting.slot()])) {
                follower.action.run();
            }
        }
    }

    private static Object[] parse(Map<String, String> texts) {
        return Setting.all().stream()
                .map(setting -> setting.parse(texts.getOrDefault(setting.name(), setting.byDefault())))
                .toArray();
    }
}
