package dev.pyrope.resp;

import dev.pyrope.Durability;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.Store;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** What Redis's options for persistence and eviction mean to the store. */
public record StorageSettings(
        Durability durability, List<SaveRule> saveRules, long dataLimit, EvictionPolicy eviction) {
    /** Asks for a checkpoint when there have been this many changes, and this many seconds, since the last. */
    public record SaveRule(long seconds, long changes) {}

    /** Reads valid {@linkplain Settings#values values}. An option that is missing is off. */
    public static StorageSettings of(Map<String, String> values) {
        List<SaveRule> rules = new ArrayList<>();
        String[] numbers = values.getOrDefault("save", "").split(" ", -1);
        for (int index = 1; index < numbers.length; index += 2) {
            rules.add(new SaveRule(Long.parseLong(numbers[index - 1]), Long.parseLong(numbers[index])));
        }
        Durability durability;
        if ("yes".equals(values.get("appendonly"))) {
            durability =
                    "always".equals(values.get("appendfsync")) ? Durability.ALWAYS_SYNC : Durability.BACKGROUND_SYNC;
        } else {
            durability = rules.isEmpty() ? Durability.NONE : Durability.CHECKPOINTS;
        }
        return new StorageSettings(
                durability,
                List.copyOf(rules),
                Long.parseLong(values.getOrDefault("maxmemory", "0")),
                policy(values.getOrDefault("maxmemory-policy", "noeviction")));
    }

    /** Sets up the store that a {@link RespProtocol} with these settings expects. The protocol applies the save rules. */
    public Store.Builder applyTo(Store.Builder builder) {
        return builder.durability(durability)
                .checkpointInterval(Duration.ZERO)
                .deferWrites(durability == Durability.NONE)
                .dataLimit(dataLimit)
                .eviction(eviction);
    }

    private static EvictionPolicy policy(String name) {
        return switch (name) {
            case "noeviction" -> EvictionPolicy.NONE;
            case "allkeys-lru" -> EvictionPolicy.LRU;
            case "allkeys-lfu" -> EvictionPolicy.LFU;
            case "allkeys-random" -> EvictionPolicy.RANDOM;
            case "volatile-lru" -> EvictionPolicy.EXPIRING_LRU;
            case "volatile-lfu" -> EvictionPolicy.EXPIRING_LFU;
            case "volatile-random" -> EvictionPolicy.EXPIRING_RANDOM;
            case "volatile-ttl" -> EvictionPolicy.EXPIRING_SOONEST;
            default -> throw new IllegalArgumentException("There is no maxmemory-policy named " + name);
        };
    }
}
