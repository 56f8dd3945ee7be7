package dev.pyrope.resp.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.sun.management.ThreadMXBean;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.StreamId;
import dev.pyrope.resp.Seeds;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PayloadTest extends ServerFixture {
    private static final String BAD_FORMAT = "-ERR Bad data format";
    private static final String NOT_INTACT = "-ERR DUMP payload version or checksum are wrong";

    /** What Redis 7.4.7 dumps for one hash as a table and as a listpack: a expires in 2100, 7 as late as can be, b never. */
    private static final List<String> EXPIRING_HASHES = List.of(
            "18 00d8c32cbb030000 03 00 0162 0179 01 0161 0178 8100003c44d33c2800 c007 c00c 0c00 7b8b25df63ca41ab",
            "19 00d8c32cbb030000 2d 2d000000 0900 816102 817802 f400d8c32cbb03000009 0701 0c01 f4ffffffffff3f000009"
                    + " 816202 817902 0001 ff 0c00 77e13ad8eb4be365");

    @Test
    void oldEncodingsAreRestored() throws IOException {
        for (Samples.Sample sample : Samples.OLD) {
            client.pipeline(("DEL k\r\n" + sample.command()).split("\r\n", -1));
            assertEquals("+OK", client.call("RESTORE", "old", "0", sample.payload(), "REPLACE"), sample.hex());
            assertEquals(timeless(Samples.contents(client, "k")), timeless(Samples.contents(client, "old")));
        }
    }

    @Test
    void onlyAHashWhoseFieldsExpireNeedsANewerVersion() throws IOException {
        client.pipeline("HSET k a x b y");
        assertEquals(
                Samples.seal(bytes("04 02 0161 0178 0162 0179"), 10),
                client.ask("DUMP", "k").text());
        client.pipeline("HPEXPIREAT k 4102444800000 FIELDS 1 a");
        String dumped = client.ask("DUMP", "k").text();
        assertEquals(Samples.seal(bytes("18 00d8c32cbb030000 02 01 0161 0178 00 0162 0179"), 12), dumped);

        assertEquals("+OK", client.call("RESTORE", "copy", "0", dumped));
        assertThat(client.pipeline("HPEXPIRETIME copy FIELDS 2 a b")).containsExactly("*[:4102444800000 :-1]");
        assertEquals(NOT_INTACT, client.call("RESTORE", "new", "0", Samples.seal(bytes("00 0161"), 11)));
        assertEquals(NOT_INTACT, client.call("RESTORE", "new", "0", Samples.seal(Samples.unseal(dumped), 13)));
    }

    @Test
    void fieldsKeepTheExpiriesThatANewerRedisGaveThem() throws IOException {
        for (String hex : EXPIRING_HASHES) {
            assertEquals("+OK", client.call("RESTORE", "k", "0", new String(bytes(hex), ISO_8859_1), "REPLACE"));
            assertThat(client.pipeline("HMGET k a b 7", "HPEXPIRETIME k FIELDS 3 a b 7"))
                    .containsExactly("*[$\"x\" $\"y\" $\"12\"]", "*[:4102444800000 :-1 :70368744177663]");
        }
    }

    @ParameterizedTest
    @CsvSource({"0100,0", "0200,1", "0300,-1", "0400,3", "0500,-1"})
    void aGroupInTheFirstFormOfStreamsCountsItsEntriesAtEitherEnd(String delivered, long entriesRead)
            throws IOException {
        StreamNode node = new StreamNode(new StreamId(2, 0), List.of(Slice.of("f"), Slice.of("v")));
        for (int number = 2; number <= 4; number++) {
            node.add(new StreamId(number, 0), List.of(Slice.of("f"), Slice.of("v")));
        }

        assertEquals("+OK", client.call("RESTORE", "k", "0", stream(node, "03 0400 01 0167" + delivered + "00 00")));
        assertThat(client.call("XINFO", "GROUPS", "k"))
                .contains("entries-read\" " + (entriesRead < 0 ? "$-1" : ":" + entriesRead));
    }

    @Test
    void aNodeFromARedisWithNoLimitsMayShareALongNameAmongThousands() throws IOException {
        List<Slice> entry = List.of(Slice.of("n".repeat(20_000)), Slice.of("v"));
        StreamNode node = new StreamNode(new StreamId(1, 0), entry);
        for (int number = 1; number <= 3000; number++) {
            node.add(new StreamId(number, 0), entry);
        }

        assertEquals("+OK", client.call("RESTORE", "k", "0", stream(node, "4bb8 4bb8 00 00")));
        assertThat(client.pipeline("XLEN k")).containsExactly(":3000");
    }

    @Test
    void aStreamWhoseCountOfEntriesAddedIsAtItsLimitStaysSound() throws IOException {
        client.ask("RESTORE", "k", "0", Samples.seal(bytes("13 00 00 0000 0000 0000 81ffffffffffffffff 00"), 10));

        assertThat(client.pipeline("XLEN k", "EXISTS k", "XADD k 1 f v", "XSETID k 2"))
                .containsExactly(":0", ":1", "$\"1-0\"", "+OK");
        assertEquals(
                "+OK",
                client.call("RESTORE", "copy", "0", client.ask("DUMP", "k").text()));
    }

    @Test
    void stringsAreCompressedUnlessThatIsTurnedOff() throws IOException {
        client.ask("SET", "k", "abc".repeat(100_000));
        String compressed = client.ask("DUMP", "k").text();
        client.pipeline("CONFIG SET rdbcompression no");
        String plain = client.ask("DUMP", "k").text();

        assertThat(compressed.length()).isLessThan(4000);
        assertThat(plain.length()).isGreaterThan(300_000);
        for (String payload : List.of(compressed, plain)) {
            assertEquals("+OK", client.call("RESTORE", "copy", "0", payload, "REPLACE"));
            assertEquals(client.call("GET", "k"), client.call("GET", "copy"));
        }
    }

    @Test
    void aBrokenCollectionIsRefusedAndTheKeyKept() throws IOException {
        String stream = Samples.OLD.get(Samples.OLD.size() - 1).hex();
        Map<String, String> faults = new LinkedHashMap<>();
        faults.put("an empty list", "01 00");
        faults.put("only empty nodes", "12 01 02 07 07000000 0000 ff");
        faults.put("a repeated member", "02 02 0131 c001");
        faults.put("a repeated field", "04 02 0161 0178 0161 0179");
        faults.put("a field with no value", "10 0a 0a000000 0100 816102 ff");
        faults.put("a repeated member with a score", "03 02 0161 0131 0161 0132");
        faults.put("a score that is no number", "05 01 0161 000000000000f87f");
        faults.put("integers out of order", "0b 0c 02000000 02000000 0200 0100");
        faults.put("a huge count", "01 81 7fffffffffffffff 0161");
        faults.put("a huge claimed length", "00 c3 02 80 1fffffff 0061");
        faults.put("a copy from before the start", "00 c3 04 04 0061 2005");
        faults.put("an entry with the ID 0-0", stream.replaceFirst("0000000000000001", "0000000000000000"));
        faults.put("an entry after the last ID", stream.replace("ff 01 0100", "ff 01 0001"));
        faults.put("a pending entry with no consumer", stream.substring(0, stream.indexOf(" 01 0163")) + "00");
        client.pipeline("SET k kept");

        for (Map.Entry<String, String> fault : faults.entrySet()) {
            String payload = Samples.seal(bytes(fault.getValue()), 10);
            assertEquals(BAD_FORMAT, client.call("RESTORE", "k", "0", payload, "REPLACE"), fault.getKey());
        }
        assertThat(client.pipeline("GET k")).containsExactly("$\"kept\"");
    }

    @Test
    void aLongNameThatManyEntriesShareIsNotStoredForEach() throws IOException {
        List<Slice> shared = List.of(Slice.of("n".repeat(300_000)), Slice.of("v"));
        StreamNode node = new StreamNode(new StreamId(1, 0), shared);
        node.add(new StreamId(1, 0), List.of(Slice.of("other"), shared.get(0)));
        for (int number = 2; number <= 100; number++) {
            node.add(new StreamId(number, 0), number % 2 == 0 ? List.of(Slice.of("f"), Slice.of("v")) : shared);
        }
        String payload = stream(node, "4064 4064 00 00");

        assertEquals("+OK", client.call("RESTORE", "k", "0", payload));
        assertThat(Long.parseLong(client.ask("MEMORY", "USAGE", "k").text())).isLessThan(2L * payload.length());
    }

    @Test
    void aMutatedPayloadIsRefusedOrGivesASoundValueAndNeverTakesMuchMemory() throws IOException {
        Random random = Seeds.random("mutations");
        List<byte[]> values = values(random);
        ThreadMXBean threads = (ThreadMXBean) ManagementFactory.getThreadMXBean();
        int refused = 0;
        int rounds = Integer.getInteger("rounds", 3000);
        try (StoreSession session = server.store.openSession()) {
            values.forEach(
                    value -> restoreTwice(session, Payload.decode(sealed(value), bytes -> {}))); // loads the classes
            for (int round = 0; round < rounds; round++) {
                Slice payload = sealed(mutate(values.get(random.nextInt(values.size())), random));
                long before = threads.getCurrentThreadAllocatedBytes();
                ValueDecoder.Decoded decoded = decodeOrNull(payload);
                long allocated = threads.getCurrentThreadAllocatedBytes() - before;
                assertTrue(
                        allocated < 100_000,
                        () -> allocated + " for " + HexFormat.of().formatHex(payload.array()));
                if (decoded == null) {
                    refused++;
                } else {
                    restoreTwice(session, decoded);
                }
            }
        }
        assertThat(refused).isStrictlyBetween(rounds / 4, rounds);
    }

    /** Whatever is accepted can be dumped, and that is accepted again. */
    private static void restoreTwice(StoreSession session, ValueDecoder.Decoded decoded) {
        Slice key = Slice.of("mutant");
        decoded.upsert(session, key, Value.NO_EXPIRY);
        Slice dumped = Payload.of(session, key, false);
        if (dumped != null) { // all of a hash's fields may have expired
            assertTrue(Payload.isIntact(dumped));
            Payload.decode(dumped, bytes -> {}).upsert(session, key, Value.NO_EXPIRY);
            assertEquals(dumped.length(), Payload.of(session, key, false).length());
        }
    }

    private List<byte[]> values(Random random) throws IOException {
        List<byte[]> values = new ArrayList<>();
        Samples.OLD.forEach(sample -> values.add(bytes(sample.hex())));
        EXPIRING_HASHES.forEach(hex -> values.add(Samples.unseal(new String(bytes(hex), ISO_8859_1))));
        values.add(bytes("0b 0c 02000000 02000000 0100 0200"));
        values.add(bytes("11 11 11000000 0400 816102 0101 816202 0201 ff"));
        for (String compression : List.of("yes", "no")) {
            client.ask("CONFIG", "SET", "rdbcompression", compression);
            for (String type : List.of("string", "list", "set", "hash", "zset", "stream")) {
                client.ask("DEL", "k");
                for (String[] command : Samples.fill(type, 6, random)) {
                    client.ask(command);
                }
                values.add(Samples.unseal(client.ask("DUMP", "k").text()));
            }
        }
        return values;
    }

    private static byte[] mutate(byte[] value, Random random) {
        StringBuilder text = new StringBuilder(new String(value, ISO_8859_1));
        for (int left = 1 + random.nextInt(2); left > 0 && !text.isEmpty(); left--) {
            int at = random.nextInt(text.length());
            int end = Math.min(text.length(), at + 1 + random.nextInt(8));
            switch (random.nextInt(6)) {
                case 0 -> text.setCharAt(at, (char) random.nextInt(256));
                case 1 -> text.setCharAt(at, (char) ((text.charAt(at) + (random.nextBoolean() ? 1 : -1)) & 0xff));
                case 2 -> text.setCharAt(at, (char) (text.charAt(at) ^ (1 << random.nextInt(8))));
                case 3 -> text.delete(at, end);
                case 4 -> text.insert(at, text.substring(at, end));
                default ->
                    text.replace(
                            at, at + 1, Seeds.pick(random, "\200\037\377\377\377", "\201" + "\377".repeat(8), "\0"));
            }
        }
        return text.toString().getBytes(ISO_8859_1);
    }

    private static ValueDecoder.Decoded decodeOrNull(Slice payload) {
        try {
            return Payload.decode(payload, bytes -> {});
        } catch (RdbException damaged) {
            return null;
        }
    }

    /** A payload in the first form of streams, of one node and then these bytes. */
    private static String stream(StreamNode node, String restInHex) {
        RdbOutput output = new RdbOutput(false);
        output.putBytes(Slice.of(bytes("0f 01")));
        node.writeTo(output);
        output.putBytes(Slice.of(bytes(restInHex)));
        return Samples.seal(output.written().toByteArray(), 9);
    }

    private static Slice sealed(byte[] value) {
        return Slice.of(Samples.seal(value, 10).getBytes(ISO_8859_1));
    }

    private static byte[] bytes(String hex) {
        return HexFormat.of().parseHex(hex.replace(" ", ""));
    }

    private static String timeless(String contents) {
        return contents.replaceAll("seen-time\" :\\d+", "");
    }
}
