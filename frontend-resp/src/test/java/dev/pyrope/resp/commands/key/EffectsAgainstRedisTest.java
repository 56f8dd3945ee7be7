package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.Seeds.pick;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.Seeds;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** String and key commands, on keys of any type, give the replies, events, hits and misses that they give in Redis. */
class EffectsAgainstRedisTest extends ServerFixture {
    private static final Pattern KEY = Pattern.compile("@");

    private static final String[] REQUESTS = """
            RPUSH @ a; HSET @ f v; SADD @ 1; SET @ 1; SET @ v EXAT 4102444800; SET @ 2 NX; SET @ 3 XX KEEPTTL; SET @ 4 GET
            SET @ 5 NX GET PXAT 4102444800000; SETNX @ 6; SETEX @ 100000 7; GETSET @ 8; GET @; MGET @ @; MSET @ 1 @ 2
            MSETNX @ 1 @ 2; GETDEL @; GETEX @; GETEX @ PERSIST; GETEX @ EXAT 4102444800; GETEX @ PXAT 1; GETEX @ EX 0
            STRLEN @; GETRANGE @ 0 0; APPEND @ 1; APPEND @ ""; SETRANGE @ 0 2; SETRANGE @ 0 ""; INCR @; DECRBY @ 0
            INCRBYFLOAT @ 1; INCRBYFLOAT @ x; LCS @ @ LEN; LCS @ @ x; DEL @ @; UNLINK @; EXISTS @ @; TOUCH @; TYPE @
            RENAME @ @; RENAMENX @ @; COPY @ @; COPY @ @ REPLACE; COPY @ @ DB 1; MOVE @ 1; MOVE @ 0; SELECT 0; SELECT 1
            EXPIREAT @ 4102444800; EXPIRE @ 0; EXPIRE @ -1 GT; EXPIRE @ 100000 NX; PERSIST @; SETBIT @ 6 1; SETBIT @ 30 0
            GETBIT @ 1; BITCOUNT @; BITPOS @ 1; BITOP OR @ @ @; BITOP NOT @ @; BITFIELD @ GET u1 0
            BITFIELD @ GET u1 0 SET u1 7 1; BITFIELD @ OVERFLOW FAIL INCRBY u1 70 5; PFADD @; PFADD @ a; PFCOUNT @; PFMERGE @
            """.strip().split("; |\n", -1);

    @Test
    void randomRequestsHaveTheSameEffects(@TempDir Path directory) throws IOException {
        Random random = Seeds.random("randomRequestsHaveTheSameEffects");
        try (RealRedis redis = new RealRedis(directory);
                RespClient theirs = redis.connect();
                RespClient theirListener = redis.connect();
                RespClient ourListener = server.connect()) {
            for (RespClient listener : List.of(theirListener, ourListener)) {
                listener.pipeline("CONFIG SET notify-keyspace-events E$gmn", "PSUBSCRIBE *");
            }
            List<String> history = new ArrayList<>();
            for (int round = 0; round < Integer.getInteger("rounds", 300); round++) {
                String request = KEY.matcher(pick(random, REQUESTS)).replaceAll(key -> pick(random, "a", "b", "c"));
                history.add(request);
                assertThat(effects(request, client, ourListener))
                        .as(() -> "after " + history.subList(Math.max(0, history.size() - 30), history.size()))
                        .isEqualTo(effects(request, theirs, theirListener));
            }
        }
    }

    private static List<String> effects(String request, RespClient client, RespClient listener) throws IOException {
        List<String> replies = client.pipeline(request, "PUBLISH end .", "INFO stats");
        List<String> effects = new ArrayList<>(replies.subList(0, 1));
        replies.get(2).lines().filter(line -> line.startsWith("keyspace_")).forEach(effects::add);
        for (RespClient.Frame event = listener.read(); !event.item(2).text().equals("end"); event = listener.read()) {
            effects.add(event.toString());
        }
        return effects;
    }
}
