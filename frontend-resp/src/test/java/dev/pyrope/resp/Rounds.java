package dev.pyrope.resp;

import static dev.pyrope.resp.Seeds.pick;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;

/** Plays random rounds on connections to Pyrope and to Redis. {@code -Dfamily} keeps them to one rule of the grammar. */
final class Rounds implements AutoCloseable {
    private static final int WAITERS = 3;
    private static final Map<String, String> BLOCKING =
            Map.of("lists", "blocking-list", "sorted-sets", "blocking-zset", "feeds", "blocking-feed");

    final ClientPair pair;
    final Audit audit;

    private final Random random;
    private final RandomCommands commands;
    private final ClientPair subscriber;
    private final List<ClientPair> waiting = new ArrayList<>();

    Rounds(Random random, RandomCommands commands, TestServer server, RealRedis redis) throws IOException {
        this.random = random;
        this.commands = commands;
        pair = new ClientPair(server.connect(), redis.connect());
        audit = new Audit(pair);
        subscriber = new ClientPair(server.connect(), redis.connect());
        while (waiting.size() < WAITERS) {
            waiting.add(new ClientPair(server.connect(), redis.connect()));
        }
    }

    /** A pipeline that dwells on one family, and then a closer look at some key. */
    void play() throws Exception {
        String family = family();
        pair.ask("HELLO", pick(random, "2", "3"));
        List<Waiter> waiters = BLOCKING.containsKey(family) && random.nextBoolean() ? block(family) : List.of();
        if (random.nextInt(4) == 0) {
            Notifications.compare(pair, subscriber, pipeline(family));
        } else {
            pair.pipeline(pipeline(family));
        }
        for (Waiter waiter : waiters) {
            waiter.finish(pair);
        }
        lookCloser();
    }

    @Override
    public void close() throws IOException {
        for (ClientPair connection : waiting) {
            connection.close();
        }
        subscriber.close();
        pair.close();
    }

    private String family() {
        return System.getProperty("family", commands.word("family-name"));
    }

    /** It leaves no transaction open. */
    private List<String[]> pipeline(String family) {
        List<String[]> pipeline = new ArrayList<>();
        for (int left = random.nextInt(120); left >= 0; left--) {
            pipeline.addAll(commands.next(
                    switch (random.nextInt(20)) {
                        case 0 -> "connection";
                        case 1, 2 -> "keys";
                        case 3 -> family();
                        default -> family;
                    }));
            if (random.nextInt(8) == 0) {
                pipeline.addAll(watched(commands.next(family)));
            }
        }
        pipeline.add(new String[] {"EXEC"});
        return pipeline;
    }

    /** Shows whether the commands count as a change of one of their arguments. */
    private List<String[]> watched(List<String[]> some) {
        String[] longest = Collections.max(some, Comparator.comparingInt(command -> command.length));
        List<String[]> all = new ArrayList<>(some);
        all.add(0, new String[] {"WATCH", longest[Math.min(1 + random.nextInt(2), longest.length - 1)]});
        all.addAll(List.of(new String[] {"MULTI"}, new String[] {"EXEC"}));
        return all;
    }

    private List<Waiter> block(String family) throws IOException {
        pair.ask("DEL", commands.word("list"), commands.word("zset"));
        List<Waiter> waiters = new ArrayList<>();
        for (ClientPair connection : waiting) {
            connection.ask("HELLO", pick(random, "2", "3"));
            waiters.add(new Waiter(connection, commands.words(BLOCKING.get(family)), pair));
        }
        return waiters;
    }

    private void lookCloser() throws Exception {
        switch (random.nextInt(8)) {
            case 0, 1 -> {
                String[] keys = commands.words("two-keys");
                audit.dumpAndRestore(keys[0], keys[1]);
            }
            case 2 -> audit.scan(commands.word("key"), "" + random.nextInt(1, 40));
            case 3 -> audit.sample(commands.word("key"), random.nextInt(-50, 200));
            case 4 -> audit.pop(commands.word("set"), random.nextInt(1 << random.nextInt(8)));
            case 5 -> useExpiredKey();
            default -> audit.key(commands.word("key"));
        }
    }

    /** The key has most likely not been reclaimed yet. This sleeps because Redis's clock can't be set. */
    private void useExpiredKey() throws Exception {
        List<String[]> uses = commands.next(family());
        String key = uses.stream().flatMap(Arrays::stream).skip(1).findFirst().orElse("a");
        pair.ask("PEXPIRE", key, "2");
        Thread.sleep(4);
        pair.pipeline(uses);
        pair.ask("EXEC");
        audit.key(key);
    }
}
