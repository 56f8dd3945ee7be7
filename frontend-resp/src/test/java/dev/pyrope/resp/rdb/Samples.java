package dev.pyrope.resp.rdb;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.Seeds;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.Stream;

/** Payloads in the encodings that neither Pyrope nor Redis 7.0 writes, and the means to make more. */
final class Samples {
    /** A value's bytes in hexadecimal, and the command that makes the same under the key {@code k}. */
    record Sample(String hex, String command) {
        String payload() {
            return seal(HexFormat.of().parseHex(hex.replace(" ", "")), 9);
        }
    }

    private static final String PAIRS = "15 15000000 12000000 0400 000161 03f2 020162 03f3 ff";
    private static final String ID = "0000000000000001 0000000000000000";
    private static final String TIME = "e803000000000000";

    static final List<Sample> OLD = List.of(
            new Sample("0a" + PAIRS, "RPUSH k a 1 b 2"),
            new Sample("0c" + PAIRS, "ZADD k 1 a 2 b"),
            new Sample("0d" + PAIRS, "HSET k a 1 b 2"),
            new Sample("0e 03" + PAIRS + "0b 0b000000 0a000000 0000 ff" + PAIRS, "RPUSH k a 1 b 2 a 1 b 2"),
            new Sample(
                    "0a 36 36000000 2a000000 0700 00feff 03c00080 04f0ffff7f 05d000000080 06e00000000001000000"
                            + " 0a400178 fe04000000 800000000179 ff",
                    "RPUSH k -1 -32768 8388607 -2147483648 4294967296 x y"),
            new Sample("09 0f 02 0161 0100 78 0162 0202 797a 0000 ff", "HSET k a x b yz"),
            new Sample("03 03 0161 03312e35 0162 fe 0163 ff", "ZADD k 1.5 a inf b -inf c"),
            new Sample("12 02 01 0178 02 0a 0a000000 0100 817902 ff", "RPUSH k x y"),
            new Sample(
                    "0f 01 10" + ID + "1d 1d000000 0a00 0101 0001 0101 816602 0001 0201 0001 0001 817602 0401 ff"
                            + " 01 0100 01 0167 0100 01" + ID + TIME + "02 01 0163" + TIME + "01" + ID,
                    "XADD k 1 f v\r\nXGROUP CREATE k g 1 ENTRIESREAD 1\r\nXCLAIM k g c 0 1 FORCE TIME 1000"));

    private Samples() {}

    /** Adds a version and a checksum. The text has a character for each byte. */
    static String seal(byte[] value, int version) {
        ByteBuffer payload = ByteBuffer.allocate(value.length + 10).order(ByteOrder.LITTLE_ENDIAN);
        payload.put(value).putShort((short) version);
        payload.putLong(Crc64.update(0, payload.array(), 0, payload.position()));
        return new String(payload.array(), ISO_8859_1);
    }

    static byte[] unseal(String payload) {
        return payload.substring(0, payload.length() - 10).getBytes(ISO_8859_1);
    }

    /** Commands that give the key {@code k} a value of a type, from strings of all sorts. */
    static List<String[]> fill(String type, int size, Random random) {
        List<String[]> commands = new ArrayList<>();
        for (int number = 1; number <= size; number++) {
            String text = string(random, size > 20);
            commands.add(
                    switch (type) {
                        case "string" -> new String[] {number == 1 ? "SET" : "APPEND", "k", text};
                        case "list" -> new String[] {"RPUSH", "k", text};
                        case "set" -> new String[] {"SADD", "k", text};
                        case "integers" -> new String[] {"SADD", "k", "" + (random.nextLong() >> random.nextInt(64))};
                        case "hash" -> new String[] {"HSET", "k", text, string(random, false)};
                        case "zset" -> new String[] {"ZADD", "k", score(random), text};
                        default ->
                            new String[] {
                                "XADD", "k", number + "-" + (size - number), Seeds.pick(random, "f", "f", "7"), text
                            };
                    });
        }
        if (type.equals("stream")) {
            Stream.of(
                            "XGROUP CREATE k idle $",
                            "XGROUP CREATE k g 0",
                            "XREADGROUP GROUP g ann COUNT 2 STREAMS k >",
                            "XREADGROUP GROUP g 42 COUNT 200 STREAMS k >",
                            "XGROUP CREATECONSUMER k g bob",
                            "XDEL k 1-" + (size - 1) + " 3-" + (size - 3))
                    .forEach(line -> commands.add(line.split(" ", -1)));
        }
        return commands;
    }

    /** All that the key holds, in a form that doesn't depend on the encoding, the clock or the blocks of a stream. */
    static String contents(RespClient client, String key) throws IOException {
        String type = client.ask("TYPE", key).text();
        return type
                + switch (type) {
                    case "list" -> client.call("LRANGE", key, "0", "-1");
                    case "set" ->
                        client.ask("SMEMBERS", key).texts().stream().sorted().toList();
                    case "hash" -> pairs(client.ask("HGETALL", key).texts());
                    case "zset" -> client.call("ZRANGE", key, "0", "-1", "WITHSCORES");
                    case "stream" ->
                        client.call("XINFO", "STREAM", key, "FULL", "COUNT", "0")
                                .replaceAll("(radix-tree-keys|radix-tree-nodes)\" :\\d+", "");
                    default -> client.call("GET", key);
                };
    }

    private static Map<String, String> pairs(List<String> texts) {
        Map<String, String> pairs = new TreeMap<>();
        for (int index = 0; index < texts.size(); index += 2) {
            pairs.put(texts.get(index), texts.get(index + 1));
        }
        return pairs;
    }

    private static String string(Random random, boolean mayBeLong) {
        return switch (random.nextInt(mayBeLong ? 40 : 30) / 10) {
            case 0 -> Long.toString(random.nextLong() >> random.nextInt(64));
            case 1 -> Seeds.text(random, "-01\0\u00ff", 4);
            case 2 -> Seeds.text(random, "ab", 4).repeat(random.nextInt(15));
            default ->
                random.nextInt(20) > 0
                        ? Seeds.text(random, "abc", 100)
                        : "z".repeat(random.nextBoolean() ? 16_378 : 4096);
        };
    }

    private static String score(Random random) {
        return Seeds.pick(random, "inf", "-inf", "5e-324", "" + random.nextInt(5000), "" + random.nextGaussian());
    }
}
