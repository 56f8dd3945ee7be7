package dev.pyrope.resp;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

/** Comparisons that take more than one command, for a connection that is outside MULTI. */
final class Audit {
    private final ClientPair pair;

    Audit(ClientPair pair) {
        this.pair = pair;
    }

    /** Everything in the databases that the grammar uses. Ends in the first. */
    void everything() throws IOException {
        for (String database : List.of("2", "1", "0")) {
            pair.ask("SELECT", database);
            for (String key : pair.ask("KEYS", "*").texts()) {
                key(key);
            }
            pair.ask("DBSIZE");
        }
    }

    /** Redis's compact hashes and sets have an order, which applications come to rely on. */
    void key(String key) throws IOException {
        String[] command = contents(key);
        pair.ask("PEXPIRETIME", key);
        Frame mine = pair.ours.ask(command);
        Frame real = pair.theirs.ask(command);
        pair.compare(command, mine, real);
        if (!mine.equals(real)
                && !command[0].equals("ZRANGE")
                && pair.theirs.ask("OBJECT", "ENCODING", key).text().matches("listpack|intset")) {
            pair.assertSame(command, mine, real);
        }
    }

    /** Each server's DUMP is restored in both, and all four must be what was dumped. */
    void dumpAndRestore(String key, String target) throws IOException {
        Frame mine = pair.ours.ask("DUMP", key);
        Frame real = pair.theirs.ask("DUMP", key);
        if (real.isLine() || mine.isLine()) {
            pair.assertSame(new String[] {"DUMP", key}, mine, real);
            return;
        }
        Frame dumped = settledContents(key);
        for (Frame payload : List.of(mine, real)) {
            assertThat(pair.ask("RESTORE", target, "0", payload.text(), "REPLACE")
                            .text())
                    .isEqualTo("OK");
            pair.assertSame(new String[] {"RESTORE", target, key}, settledContents(target), dumped);
            key(target);
        }
    }

    /** A scan in small steps finds what one in a single step does. */
    void scan(String key, String count) throws IOException {
        String name = Map.of("hash", "HSCAN", "set", "SSCAN", "zset", "ZSCAN")
                .get(pair.ask("TYPE", key).text());
        if (name != null) {
            pair.assertSame(
                    new String[] {name, key},
                    scanned(pair.ours, name, key, count),
                    scanned(pair.theirs, name, key, "100000"));
        }
    }

    /** What is chosen at random is there, and isn't chosen twice for a positive count. */
    void sample(String key, int count) throws IOException {
        String type = pair.ask("TYPE", key).text();
        String name = Map.of("hash", "HRANDFIELD", "set", "SRANDMEMBER", "zset", "ZRANDMEMBER")
                .get(type);
        if (name != null) {
            List<String> chosen = pair.ours.ask(name, key, "" + count).texts();
            List<String> all = pair.theirs.ask(name, key, "100000").texts();
            assertThat(chosen)
                    .hasSize(count < 0 ? -count : Math.min(count, all.size()))
                    .isSubsetOf(all);
            assertThat(count < 0 ? Set.copyOf(chosen) : chosen).doesNotHaveDuplicates();
        }
    }

    /** Each pops what it likes. Redis is then made to have popped what Pyrope did. */
    void pop(String key, int count) throws IOException {
        if (!pair.ask("TYPE", key).text().equals("set")) {
            return;
        }
        String[] command = count == 0 ? new String[] {"SPOP", key} : new String[] {"SPOP", key, "" + count};
        Frame mine = pair.ours.ask(command);
        Frame real = pair.theirs.ask(command);
        pair.assertSame(
                command,
                mine.type() + " of " + mine.items().size(),
                real.type() + " of " + real.items().size());
        List<String> onlyMine = new ArrayList<>(count == 0 ? List.of(mine.text()) : mine.texts());
        for (String member : count == 0 ? List.of(real.text()) : real.texts()) {
            if (!onlyMine.remove(member)) {
                pair.theirs.ask("SADD", key, member);
            }
        }
        for (String member : onlyMine) {
            assertThat(pair.theirs.call("SREM", key, member))
                    .as("SPOP gave " + member)
                    .isEqualTo(":1");
        }
    }

    private Frame settledContents(String key) throws IOException {
        String[] command = contents(key);
        return Settled.reply(command, pair.theirs.ask(command));
    }

    private String[] contents(String key) throws IOException {
        return switch (pair.ask("TYPE", key).text()) {
            case "list" -> new String[] {"LRANGE", key, "0", "-1"};
            case "hash" -> new String[] {"HGETALL", key};
            case "set" -> new String[] {"SMEMBERS", key};
            case "zset" -> new String[] {"ZRANGE", key, "0", "-1", "WITHSCORES"};
            case "stream" -> new String[] {"XINFO", "STREAM", key, "FULL", "COUNT", "0"};
            default -> new String[] {"GET", key};
        };
    }

    private static Map<String, String> scanned(RespClient client, String name, String key, String count)
            throws IOException {
        Map<String, String> found = new TreeMap<>();
        int width = name.equals("SSCAN") ? 1 : 2;
        String cursor = "0";
        do {
            Frame step = client.ask(name, key, cursor, "COUNT", count);
            List<String> texts = step.item(1).texts();
            for (int index = 0; index < texts.size(); index += width) {
                String value = texts.get(index + width - 1);
                found.put(texts.get(index), name.equals("ZSCAN") ? Settled.score(value) : value);
            }
            cursor = step.item(0).text();
        } while (!cursor.equals("0"));
        return found;
    }
}
