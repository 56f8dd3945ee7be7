package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.settings.Setting;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The latest refusals and failed logins, newest first. Safe from any thread. */
public final class AccessLog {
    /** What makes two refusals count as one entry. */
    public record Subject(String reason, String context, String object, String username) {}

    /** The time, in milliseconds since 1970, and the client are those of the latest refusal. */
    public record Entry(Subject subject, long count, long time, String client) {}

    // A refusal joins an entry that is among the newest few, and this recent.
    private static final int NEWEST = 10;
    private static final long RECENT_MILLIS = 60_000;

    /** The most bytes of a name that are kept, so that a client without rights can't fill the heap. */
    private static final int MAX_NAME = 16 << 10;

    private final Instance instance;
    private final Deque<Entry> entries = new ArrayDeque<>();
    private volatile Function<Call, String> describer =
            call -> "id=" + call.client().id();

    AccessLog(Instance instance) {
        this.instance = instance;
    }

    /** Sets how entries tell of the call's client. */
    public void describeClientsBy(Function<Call, String> describer) {
        this.describer = describer;
    }

    public synchronized List<Entry> newest(long count) {
        return entries.stream().limit(count).toList();
    }

    public synchronized void clear() {
        entries.clear();
    }

    static boolean isInScript(Call call) {
        Nested.Origin origin = call.origin();
        return origin != null && origin.isScript();
    }

    void add(Call call, String reason, String object, String username) {
        add(
                new Subject(reason, context(call), abridged(object), abridged(username)),
                call.session().now(),
                describer.apply(call));
    }

    private synchronized void add(Subject subject, long now, String client) {
        Optional<Entry> same = entries.stream()
                .limit(NEWEST)
                .filter(entry -> entry.subject().equals(subject) && Math.abs(now - entry.time()) <= RECENT_MILLIS)
                .findFirst();
        same.ifPresent(entries::remove);
        entries.addFirst(new Entry(subject, same.map(Entry::count).orElse(0L) + 1, now, client));
        while (same.isEmpty() && entries.size() > instance.settings().get(Setting.ACLLOG_MAX_LEN)) {
            entries.removeLast();
        }
    }

    private static String context(Call call) {
        if (call.origin() != null) {
            return isInScript(call) ? "lua" : "module";
        }
        return call.inExec() || call.client().multi() != null ? "multi" : "toplevel";
    }

    private static String abridged(String name) {
        return name.substring(0, Math.min(name.length(), MAX_NAME));
    }
}
