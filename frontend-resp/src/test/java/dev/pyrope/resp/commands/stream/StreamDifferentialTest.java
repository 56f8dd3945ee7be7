package dev.pyrope.resp.commands.stream;

import static dev.pyrope.resp.Seeds.pick;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertIterableEquals;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.Seeds;
import dev.pyrope.resp.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The same random requests on streams go to Pyrope and to Redis, which must answer and notify alike. */
class StreamDifferentialTest {
    /** In XINFO: a recent time but for its first digit, an idle time, and the inner nodes of Redis's tree. */
    private static final Pattern INCIDENTAL =
            Pattern.compile("(?<=:\\d)\\d{12}\\b|(?<=\"(idle|radix-tree-nodes)\" :)\\d+");

    /** In XPENDING: a short idle time, or a long one but for its first digit. */
    private static final Pattern IDLE = Pattern.compile("((?<=:)\\d{1,6}|(?<=:\\d)\\d{12})(?= :)");

    @Test
    void randomRequests(@TempDir Path directory) throws IOException {
        Random random = Seeds.random("streams");
        try (RealRedis redis = new RealRedis(directory);
                TestServer server = new TestServer();
                RespClient theirs = redis.connect();
                RespClient ours = server.connect();
                RespClient theirEvents = redis.connect();
                RespClient ourEvents = server.connect()) {
            for (RespClient listener : List.of(ourEvents, theirEvents)) {
                listener.pipeline("CONFIG SET notify-keyspace-events EAmn", "PSUBSCRIBE *");
            }
            for (int round = 0; round < Integer.getInteger("rounds", 4); round++) {
                List<String[]> requests = new ArrayList<>();
                requests.add(new String[] {"FLUSHALL"});
                String blockEntries = List.of("10", "1", "3", "0", "1").get(round % 5);
                requests.add(new String[] {"CONFIG", "SET", "stream-node-max-entries", blockEntries});
                requests.add(
                        new String[] {"CONFIG", "SET", "stream-node-max-bytes", pick(random, "100", "300", "4096")});
                RandomStreamCommands commands = new RandomStreamCommands(random);
                while (requests.size() < 600) {
                    String[] request = commands.next();
                    if (blockEntries.equals("1") || !mayEmptyABlock(request)) {
                        requests.add(request);
                    }
                }
                requests.add(new String[] {"PUBLISH", "end", ""});
                for (RespClient client : List.of(ours, theirs)) {
                    client.ask("HELLO", round % 2 == 0 ? "2" : "3");
                    client.write(String.join(
                            "", requests.stream().map(RespClient::encode).toList()));
                }
                compare(requests, ours, theirs);
                assertIterableEquals(events(theirEvents), events(ourEvents));
            }
        }
    }

    /** Redis keeps a block that exact trimming by ID has emptied, if its last entry was deleted before. Pyrope doesn't. */
    private static boolean mayEmptyABlock(String[] request) {
        String line = String.join(" ", request);
        return line.contains("MINID") && !line.contains("MINID ~");
    }

    private static void compare(List<String[]> requests, RespClient ours, RespClient theirs) throws IOException {
        for (String[] request : requests) {
            assertEquals(essence(theirs, request), essence(ours, request), () -> String.join(" ", request));
        }
    }

    private static List<List<String>> events(RespClient listener) throws IOException {
        List<List<String>> events = new ArrayList<>();
        do {
            events.add(listener.read().texts());
        } while (!events.get(events.size() - 1).contains("end"));
        return events;
    }

    private static String essence(RespClient client, String[] request) throws IOException {
        String reply = client.read().toString();
        return switch (request[0]) {
            case "XINFO" -> INCIDENTAL.matcher(reply).replaceAll("");
            case "XPENDING" -> IDLE.matcher(reply).replaceAll("");
            default -> reply;
        };
    }
}
