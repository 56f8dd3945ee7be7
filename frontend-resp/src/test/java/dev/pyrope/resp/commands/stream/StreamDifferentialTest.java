package dev.pyrope.resp.commands.stream;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.Seeds;
import dev.pyrope.resp.TestServer;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

import static dev.pyrope.resp.Seeds.pick;
import static org.junit.jupiter.api.Assertions.assertEquals;
import java.util.regex.Pattern;
import org.junit.jupiter.api.io.TempDir;

/** The same random requests on streams go to Pyrope and to Redis, which must answer alike. */
class StreamDifferentialTest {
    /** Times, idle times, and the inner nodes of Redis's tree. Of an idle time, whether it is long is left. */
    private static final Pattern INCIDENTAL = Pattern.compile("(?<=:\\d)\\d{12}(?=[ \\]])"
            + "|(?<=\"(idle|radix-tree-nodes)\" :)\\d+"
            + "|(?<=(ann|Bob|streams|\u00ff\0)\" :)\\d{1,5}(?= :)");

    @Test
    void randomRequests(@TempDir Path directory) throws IOException {
        Random random = Seeds.random("streams");
        try (RealRedis redis = new RealRedis(directory);
                TestServer server = new TestServer();
                RespClient theirs = redis.connect();
                RespClient ours = server.connect()) {
            for (int round = 0; round < Integer.getInteger("rounds", 4); round++) {
                List<String[]> requests = new ArrayList<>();
                requests.add(new String[] {"FLUSHALL"});
                requests.add(new String[] {"CONFIG", "SET", "stream-node-max-entries", pick(random, "0", "3", "10")});
                requests.add(new String[] {"CONFIG", "SET", "stream-node-max-bytes", pick(random, "100", "300", "4096")});
                RandomStreamCommands commands = new RandomStreamCommands(random);
                while (requests.size() < 600) {
                    requests.add(commands.next());
                }
                for (RespClient client : List.of(ours, theirs)) {
                    client.ask("HELLO", round % 2 == 0 ? "2" : "3");
                    client.write(String.join("", requests.stream().map(RespClient::encode).toList()));
                }
                compare(requests, ours, theirs);
            }
        }
    }

    private static void compare(List<String[]> requests, RespClient ours, RespClient theirs) throws IOException {
        for (String[] request : requests) {
            assertEquals(essence(theirs, request), essence(ours, request), () -> String.join(" ", request));
        }
    }

    private static String essence(RespClient client, String[] request) throws IOException {
        String reply = client.read().toString();
        return request[0].equals("XINFO") || request[0].equals("XPENDING")
                ? INCIDENTAL.matcher(reply).replaceAll("")
                : reply;
    }
}
