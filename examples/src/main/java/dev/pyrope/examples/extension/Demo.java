package dev.pyrope.examples.extension;

import dev.pyrope.Slice;
import dev.pyrope.extension.Extension;
import dev.pyrope.extension.Invocation;
import dev.pyrope.extension.Registry;
import java.util.List;

/** The module. Its one optional argument is the size of a new Bloom filter, in bits. */
public final class Demo implements Extension {
    private static final int DEFAULT_BITS = 1 << 16;

    @Override
    public String name() {
        return "demo";
    }

    @Override
    public int version() {
        return 1;
    }

    @Override
    public void load(Registry registry, List<String> arguments) {
        if (arguments.size() > 1) {
            throw new IllegalArgumentException("its only argument is the number of bits in a filter");
        }
        BloomFilter filter = new BloomFilter(arguments.isEmpty() ? DEFAULT_BITS : Integer.parseInt(arguments.get(0)));
        registry.objectType(filter);
        registry.command("demo.remember", 3)
                .describe("key item", "Adds an item to a Bloom filter, and tells whether it is new.")
                .writes(1)
                .runs(filter::remember);
        registry.command("demo.recalls", 3)
                .describe("key item", "Tells whether a Bloom filter may have an item.")
                .reads(1)
                .runs(filter::recalls);

        registry.command("demo.limit", 4)
                .describe("key limit milliseconds", "Admits only so many requests in each window of time.")
                .writes(1)
                .runs(Limiter::admit);

        registry.command("demo.transfer", 4)
                .describe("source destination amount", "Moves money between two accounts.")
                .writes(1)
                .writes(2)
                .runs(Accounts::transfer);
        registry.command("demo.total", -2)
                .describe("key...", "Adds up accounts, without holding up their transfers.")
                .readsFrom(1)
                .withoutLocks()
                .runs(Accounts::total);

        registry.command("demo.exchange", 3)
                .describe("key value", "Sets a key, and returns what it held.")
                .writes(1)
                .runs(Demo::exchange);
    }

    private static void exchange(Invocation call) {
        Slice key = call.argument(1);
        if (!call.session().read(key, call.reply()::bulk)) {
            call.reply().nil();
        }
        call.session().upsert(key, call.argument(2));
    }
}
