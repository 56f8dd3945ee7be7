package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import java.util.Map;
import java.util.stream.Stream;

/** The groups by which COMMAND DOCS, redis-cli's help and the manual sort commands. They follow from the categories. */
enum Family {
    STRING("string", "Strings", Category.STRING),
    BITMAP("bitmap", "Bitmaps", Category.BITMAP),
    HYPERLOGLOG("hyperloglog", "HyperLogLog", Category.HYPERLOGLOG),
    LIST("list", "Lists", Category.LIST),
    HASH("hash", "Hashes", Category.HASH),
    SET("set", "Sets", Category.SET),
    SORTED_SET("sorted-set", "Sorted sets", Category.SORTEDSET),
    GEO("geo", "Places", Category.GEO),
    STREAM("stream", "Streams", Category.STREAM),
    GENERIC("generic", "Keys", Category.KEYSPACE),
    TRANSACTIONS("transactions", "Transactions", Category.TRANSACTION),
    PUBSUB("pubsub", "Publish and subscribe", Category.PUBSUB),
    CONNECTION("connection", "Connections", Category.CONNECTION),
    SCRIPTING("scripting", "Scripting", Category.SCRIPTING),
    SERVER("server", "Server", Category.ADMIN);

    /** The commands that Redis files elsewhere than their categories suggest. */
    private static final Map<String, Family> EXCEPTIONS = Map.of(
            "sort",
            GENERIC,
            "sort_ro",
            GENERIC,
            "wait",
            GENERIC,
            "pubsub",
            PUBSUB,
            "command",
            SERVER,
            "dbsize",
            SERVER,
            "flushdb",
            SERVER,
            "flushall",
            SERVER,
            "swapdb",
            SERVER);

    private final String group;
    private final String title;
    private final Category category;

    Family(String group, String title, Category category) {
        this.group = group;
        this.title = title;
        this.category = category;
    }

    static Family of(Command command) {
        Family exception = EXCEPTIONS.get(command.name().split("\\|", 2)[0]);
        if (exception != null) {
            return exception;
        }
        Command typical = command.subcommands().isEmpty()
                ? command
                : command.subcommands().get(0);
        return Stream.of(values())
                .filter(family -> typical.categories().contains(family.category))
                .findFirst()
                .orElse(SERVER);
    }

    String group() {
        return group;
    }

    String title() {
        return title;
    }
}
