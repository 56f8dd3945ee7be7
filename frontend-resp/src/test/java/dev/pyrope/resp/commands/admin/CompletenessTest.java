package dev.pyrope.resp.commands.admin;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.RespClient.Frame;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The command table beside a real Redis's. */
class CompletenessTest extends ServerFixture {
    private static final Pattern LEFT_OUT = Pattern.compile(String.join(
            "|",
            "(eval|evalsha|fcall)(_ro)?|(script|function)(\\|.+)?",
            "replicaof|slaveof|replconf|psync|sync|failover",
            "cluster(\\|.+)?|asking|readonly|readwrite|migrate|restore-asking",
            "debug|pfdebug|pfselftest"));

    @Test
    void everyCommandOfRedisIsHereAndInItsGroup(@TempDir Path directory) throws IOException {
        try (RealRedis redis = new RealRedis(directory);
                RespClient theirs = redis.connect()) {
            List<String> names = theirs.ask("COMMAND", "LIST").texts().stream()
                    .filter(LEFT_OUT.asMatchPredicate().negate())
                    .toList();
            List<String> missing = new ArrayList<>(names);
            missing.removeAll(client.ask("COMMAND", "LIST").texts());
            assertThat(missing).isEmpty();
            for (String name : names) {
                assertThat(field(docs(client, name), "group")).as(name).isEqualTo(field(docs(theirs, name), "group"));
            }
        }
    }

    @Test
    void aSyntaxBecomesTypedArguments() {
        assertThat(Argument.parse("key [NX|EX seconds] [GET pattern]... <score member>... STREAMS <*|id>...").stream()
                        .map(CompletenessTest::outline))
                .containsExactly(
                        "key",
                        "oneof optional (NX pure-token, EX integer)",
                        "GET pattern optional multiple multiple_token",
                        "block multiple (double, string)",
                        "STREAMS oneof multiple (* pure-token, string)");
    }

    private static Frame docs(RespClient client, String name) throws IOException {
        return client.ask("COMMAND", "DOCS", name).item(1);
    }

    private static Frame field(Frame map, String name) {
        return map.item(map.texts().indexOf(name) + 1);
    }

    private static String outline(Argument argument) {
        String parts =
                argument.parts().stream().map(CompletenessTest::outline).collect(Collectors.joining(", ", " (", ")"));
        return (argument.token() + " " + argument.type() + " " + String.join(" ", argument.flags())).strip()
                + (argument.parts().isEmpty() ? "" : parts);
    }
}
