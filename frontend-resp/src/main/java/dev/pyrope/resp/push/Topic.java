package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.text.Glob;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A channel or a pattern, and its subscribers. Its lock is held while a message is posted to them. So they all see its
 * messages in one order, and one that has left gets no more.
 */
final class Topic {
    private final String name;
    private final @Nullable Glob pattern;
    private final Set<Mailbox> subscribers = new LinkedHashSet<>(2);

    Topic(Subscription kind, String name) {
        this.name = name;
        pattern = kind == Subscription.PATTERN ? new Glob(name.getBytes(ISO_8859_1)) : null;
    }

    String name() {
        return name;
    }

    /** Whether this is a pattern that takes the channel in. */
    boolean matches(byte[] channel) {
        return pattern != null && (channel.length > 0 ? pattern.matches(channel) : name.isEmpty());
    }

    synchronized int size() {
        return subscribers.size();
    }

    synchronized void add(Mailbox subscriber) {
        subscribers.add(subscriber);
    }

    /** Returns whether others are left. */
    synchronized boolean remove(Mailbox subscriber) {
        subscribers.remove(subscriber);
        return !subscribers.isEmpty();
    }

    /** Returns the number of subscribers that took it. */
    synchronized int post(Message message) {
        int receivers = 0;
        for (Mailbox subscriber : subscribers) {
            receivers += subscriber.post(message) ? 1 : 0;
        }
        return receivers;
    }
}
