package dev.pyrope.resp.commands.client;

import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.push.Channels;
import dev.pyrope.resp.push.Subscription;
import dev.pyrope.resp.push.Tracking;

/** What INFO reports of channels and of tracking, at about one moment. */
public record ClientFigures(
        int channels,
        int patterns,
        int shardChannels,
        int trackingClients,
        long trackedKeys,
        long trackedItems,
        int trackedPrefixes) {
    public static ClientFigures of(Instance instance) {
        Channels channels = Channels.of(instance);
        Tracking tracking = Tracking.of(instance);
        return new ClientFigures(
                channels.names(Subscription.CHANNEL).size(),
                channels.names(Subscription.PATTERN).size(),
                channels.names(Subscription.SHARD_CHANNEL).size(),
                tracking.clients(),
                tracking.keys(),
                tracking.items(),
                tracking.prefixes());
    }
}
