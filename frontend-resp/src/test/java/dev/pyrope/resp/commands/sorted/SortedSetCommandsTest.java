package dev.pyrope.resp.commands.sorted;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient.Frame;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SortedSetCommandsTest extends ServerFixture {
    @Test
    void resp3SendsScoresAsDoublesAndPairsThemWithMembers() throws IOException {
        client.pipeline("HELLO 3", "ZADD z 1 a 2.5 b 3 c inf d");

        assertThat(client.pipeline(
                        "ZMSCORE z b x",
                        "ZRANGE z 0 0 WITHSCORES",
                        "ZSCAN z 0 MATCH b",
                        "ZPOPMIN z",
                        "ZPOPMAX z 1",
                        "BZPOPMIN z 0",
                        "ZRANDMEMBER z -1 WITHSCORES",
                        "ZMPOP 1 absent MIN"))
                .containsExactly(
                        "*[,2.5 _]",
                        "*[*[$\"a\" ,1]]",
                        "*[$\"0\" *[$\"b\" $\"2.5\"]]",
                        "*[$\"a\" ,1]",
                        "*[*[$\"d\" ,inf]]",
                        "*[$\"z\" $\"b\" ,2.5]",
                        "*[*[$\"c\" ,3]]",
                        "_");
    }

    @Test
    void randomMembersAreDistinctAndReachEveryMember() throws IOException {
        fill("z", 0, 10);
        Set<String> seen = new HashSet<>();

        for (int round = 0; round < 60; round++) {
            List<String> drawn = client.ask("ZRANDMEMBER", "z", "5").texts();
            assertThat(drawn).hasSize(5).doesNotHaveDuplicates();
            seen.addAll(drawn);
        }

        assertThat(seen).hasSize(10);
        assertThat(client.ask("ZRANDMEMBER", "z", "-500").texts()).hasSize(500).hasSameElementsAs(seen);
    }

    @Test
    void aHugeNumberOfRepeatsIsRefused() throws IOException {
        fill("z", 0, 1);

        assertThat(client.call("ZRANDMEMBER", "z", "-9000000000")).startsWith("-ERR value is out of range");
        assertThat(client.call("ZCARD", "z")).isEqualTo(":1");
    }

    @Test
    void largeSetsAreCombinedAndCountedUpToALimit() throws IOException {
        fill("low", 0, 1000);
        fill("high", 700, 2000);

        assertThat(client.pipeline(
                        "ZINTERCARD 2 high low",
                        "ZINTERCARD 2 high low LIMIT 7",
                        "ZINTERCARD 2 high low LIMIT 301",
                        "ZINTERSTORE out 2 low high",
                        "ZDIFFSTORE out 2 low high",
                        "ZDIFFSTORE out 2 high low",
                        "ZUNIONSTORE low 2 low high",
                        "ZRANGE low -1 -1 WITHSCORES",
                        "ZSCORE low m999"))
                .containsExactly(
                        ":300", ":7", ":300", ":300", ":700", ":1000", ":2000", "*[$\"m1999\" $\"1999\"]", "$\"1998\"");
    }

    @Test
    void aLargeSetIsScannedInSteps() throws IOException {
        fill("z", 0, 500);
        List<String> seen = new ArrayList<>();

        String cursor = "0";
        do {
            Frame page = client.ask("ZSCAN", "z", cursor, "COUNT", "50", "MATCH", "m4*");
            assertThat(page.item(1).items()).hasSizeLessThan(110);
            seen.addAll(page.item(1).texts());
            cursor = page.item(0).text();
        } while (!cursor.equals("0"));

        assertThat(seen).hasSize(2 * 111).doesNotHaveDuplicates().containsSequence("m499", "499");
    }

    @Test
    void aLookupCountsEvenIfItsCommandFails() throws IOException {
        client.pipeline("SET text x", "ZCARD text", "GEORADIUS absent 0 0 1 furlong");

        assertThat(client.call("INFO", "stats")).contains("keyspace_hits:1\r", "keyspace_misses:1\r");
    }

    private void fill(String key, int from, int to) throws IOException {
        List<String> words = new ArrayList<>(List.of("ZADD", key));
        IntStream.range(from, to).forEach(number -> Collections.addAll(words, "" + number, "m" + number));
        client.call(words.toArray(String[]::new));
    }
}
