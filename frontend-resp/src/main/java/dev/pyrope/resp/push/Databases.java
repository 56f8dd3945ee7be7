package dev.pyrope.resp.push;

import dev.pyrope.Keyspace;
import dev.pyrope.resp.dispatch.Instance;
import java.util.HashMap;
import java.util.Map;

/** Tells the keyspaces that are a server's databases from those that only an embedding program uses. */
final class Databases {
    static final int NONE = -1;

    private final Map<String, Integer> numbers = new HashMap<>();

    Databases(Instance instance) {
        for (Keyspace database : instance.databases()) {
            numbers.put(database.name(), numbers.size());
        }
    }

    /** The number of the database with this keyspace, or {@link #NONE}. */
    int number(String keyspace) {
        return numbers.getOrDefault(keyspace, NONE);
    }
}
