package dev.pyrope.resp.rdb;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.Seeds;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Payloads pass between Pyrope and Redis. */
class InterchangeTest extends ServerFixture {
    @Test
    void eachRestoresWhatTheOtherDumps(@TempDir Path directory) throws IOException {
        Random random = Seeds.random("interchange");
        try (RealRedis redis = new RealRedis(directory);
                RespClient theirs = redis.connect()) {
            theirs.ask("CONFIG", "SET", "sanitize-dump-payload", "yes");
            for (int round = 0; round < Integer.getInteger("rounds", 1); round++) {
                for (String type : List.of("string", "list", "set", "integers", "hash", "zset", "stream")) {
                    for (int size : new int[] {1, 12, 300}) {
                        exchange(theirs, Samples.fill(type, size, random));
                    }
                }
            }
            for (Samples.Sample sample : Samples.OLD) {
                assertThat(theirs.call("RESTORE", "k", "0", sample.payload(), "REPLACE"))
                        .as(sample.hex())
                        .isEqualTo("+OK");
                client.ask("RESTORE", "k", "0", sample.payload(), "REPLACE");
                assertEquals(Samples.contents(theirs, "k"), Samples.contents(client, "k"));
            }
        }
    }

    private void exchange(RespClient theirs, List<String[]> commands) throws IOException {
        theirs.ask("FLUSHALL");
        theirs.write(String.join("", commands.stream().map(RespClient::encode).toList()));
        theirs.read(commands.size());
        String contents = Samples.contents(theirs, "k");

        assertEquals(
                "+OK", client.call("RESTORE", "k", "0", theirs.ask("DUMP", "k").text(), "REPLACE"));
        assertEquals(contents, Samples.contents(client, "k"));

        String ours = client.ask("DUMP", "k").text();
        for (RespClient target : List.of(theirs, client)) {
            assertEquals("+OK", target.call("RESTORE", "copy", "0", ours, "REPLACE"));
            assertEquals(contents, Samples.contents(target, "copy"));
        }
    }
}
