package dev.pyrope.resp.push;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import java.util.Collections;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/** Every {@link Topic} that has a subscriber. Safe from any thread. Names have one character for each byte. */
public final class Channels {
    private static final PerServer<Channels> SLOT = new PerServer<>(instance -> new Channels());

    // Changed under this object's lock.
    private final ConcurrentMap<String, Topic> channels = new ConcurrentHashMap<>();
    private final ConcurrentMap<String, Topic> shardChannels = new ConcurrentHashMap<>();

    /** Each message goes through all of these, which in a hash table would cost as much as when it was fullest. */
    private final ConcurrentMap<String, Topic> patterns = new ConcurrentSkipListMap<>();

    private Channels() {}

    public static Channels of(Instance instance) {
        return SLOT.of(instance);
    }

    /** Posts to a channel's subscribers, then to those of each pattern that matches. Returns how many posts it made. */
    public long publish(String channel, Slice payload) {
        long receivers = post(Subscription.CHANNEL, channel, payload);
        if (!patterns.isEmpty()) {
            byte[] name = channel.getBytes(ISO_8859_1);
            for (Topic pattern : patterns.values()) {
                if (pattern.matches(name)) {
                    receivers += pattern.post(Message.published(
                            pattern, payload, Subscription.PATTERN.message(), pattern.name(), channel));
                }
            }
        }
        return receivers;
    }

    public long publishToShard(String channel, Slice payload) {
        return post(Subscription.SHARD_CHANNEL, channel, payload);
    }

    /** A live view of the names that have subscribers. */
    public Set<String> names(Subscription kind) {
        return Collections.unmodifiableSet(topics(kind).keySet());
    }

    public int subscribers(Subscription kind, String name) {
        Topic topic = topics(kind).get(name);
        return topic == null ? 0 : topic.size();
    }

    /** Whether {@link #publish} could reach anyone. */
    boolean hasAudience() {
        return !channels.isEmpty() || !patterns.isEmpty();
    }

    synchronized void join(Subscription kind, String name, Mailbox subscriber) {
        topics(kind).computeIfAbsent(name, same -> new Topic(kind, name)).add(subscriber);
    }

    /** Returns the topic, if there is one. The client need not be one of its subscribers. */
    synchronized @Nullable Topic leave(Subscription kind, String name, Mailbox subscriber) {
        Topic topic = topics(kind).get(name);
        if (topic != null && !topic.remove(subscriber)) {
            topics(kind).remove(name);
        }
        return topic;
    }

    private int post(Subscription kind, String channel, Slice payload) {
        Topic topic = topics(kind).get(channel);
        return topic == null ? 0 : topic.post(Message.published(topic, payload, kind.message(), channel));
    }

    private ConcurrentMap<String, Topic> topics(Subscription kind) {
        return switch (kind) {
            case CHANNEL -> channels;
            case PATTERN -> patterns;
            case SHARD_CHANNEL -> shardChannels;
        };
    }
}
