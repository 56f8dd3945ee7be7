package dev.pyrope.memcached;

import static dev.pyrope.memcached.Binary.ints;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Requests on a few keys, good and bad, none of which meets a documented difference from memcached. */
final class RandomRequests {
    /** In text, stands for the present cas token of the key that follows the command's name. */
    static final String TOKEN = "<token>";

    private static final int[] OPCODES = {
        0x00, 0x01, 0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x09, 0x0c, 0x0d, 0x0e, 0x0f, 0x11, 0x12, 0x13, 0x14, 0x15,
        0x16, 0x19, 0x1a, 0x1c, 0x1d, 0x1e, 0x23, 0x24, 0x0b, 0x20, 0x55
    };

    private final Seeds seeds;

    RandomRequests(Seeds seeds) {
        this.seeds = seeds;
    }

    String key() {
        return seeds.pick("a", "b", "counter", "k".repeat(17), "k".repeat(33), "k".repeat(250));
    }

    String text(String key) {
        String name = seeds.oneIn(60) ? "k".repeat(251) : key;
        String data = data();
        String block = "\r\n" + data + (seeds.oneIn(25) ? "xx" : "") + "\r\n";
        String stored = " " + name + " " + clientFlags() + " " + time() + " " + data.length();
        return switch (seeds.random.nextInt(14)) {
            case 0, 1 -> seeds.pick("set", "set", "add", "replace", "append", "prepend") + stored + noreply() + block;
            case 2 -> "cas" + stored + " " + token() + noreply() + block;
            case 3 -> seeds.pick("get", "gets", "gat " + time(), "gats " + time()) + " " + key + " " + key() + "\r\n";
            case 4 -> seeds.pick("incr ", "decr ") + name + " " + number() + noreply() + "\r\n";
            case 5 -> "touch " + name + " " + time() + noreply() + "\r\n";
            case 6 -> "delete " + name + seeds.pick("", "", " 0", " 5") + noreply() + "\r\n";
            case 7, 8 ->
                "mg " + name + flags("c", "f", "k", "q", "s", "t", "u", "v", "Ox", "N" + life(), "R2500", "T" + life())
                        + "\r\n";
            case 9 ->
                "ms " + name + " " + data.length()
                        + flags(
                                "c",
                                "k",
                                "q",
                                "I",
                                "Oy",
                                "C" + token(),
                                "F" + clientFlags(),
                                "T" + time(),
                                mode("SERAPX"))
                        + block;
            case 10 -> "md " + name + flags("k", "q", "I", "I", "Oz", "C" + token(), "T" + time()) + "\r\n";
            case 11 ->
                "ma " + name
                        + flags(
                                "c",
                                "k",
                                "q",
                                "t",
                                "v",
                                "C" + token(),
                                "D" + number(),
                                "J7",
                                "N" + life(),
                                mode("ID+-X"))
                        + "\r\n";
            case 12 -> seeds.oneIn(20) ? "flush_all" + noreply() + "\r\n" : "mg " + key + " f s t v\r\n";
            default -> seeds.pick("get", "incr", "delete", "mg", "touch", "gat", "") + junk() + "\r\n";
        };
    }

    /** With a cas token of 0, or a wrong one. */
    Binary binary(String key) {
        int opcode = OPCODES[seeds.random.nextInt(OPCODES.length)];
        int exptime = Integer.parseInt(seeds.pick("0", "5000", "2592001"));
        long delta = seeds.oneIn(3) ? seeds.random.nextLong() >>> 24 : seeds.random.nextInt(200);
        Binary request = switch (opcode) {
            case 0x01, 0x02, 0x03, 0x11, 0x12, 0x13 ->
                Binary.store(opcode, key, data()).withExtras(ints(seeds.random.nextInt(3) - 1, exptime));
            case 0x05, 0x06, 0x15, 0x16 -> Binary.count(opcode, key, delta, 99, seeds.oneIn(2) ? -1 : exptime);
            case 0x0e, 0x0f, 0x19, 0x1a -> Binary.of(opcode, key).withData(data());
            case 0x1c, 0x1d, 0x1e, 0x23, 0x24 -> Binary.of(opcode, key).withExtras(ints(exptime));
            case 0x0b, 0x20 -> Binary.of(opcode);
            case 0x55 -> Binary.of(opcode).withData(data());
            default -> Binary.of(opcode, key);
        };
        return seeds.oneIn(8) ? request.withCas(Long.MAX_VALUE) : request;
    }

    private String data() {
        String text = seeds.text("ab 1\r\n", seeds.random.nextInt(seeds.oneIn(10) ? 700 : 6));
        // memcached's incr reads past the end of an item that is all white space.
        return seeds.oneIn(2) || (text.isBlank() && !text.isEmpty()) ? number() : text;
    }

    /** None has the top bit set: memcached then looks for a minus sign past the item's end, and may find one. */
    private String number() {
        return seeds.pick("0", "1", "9", "100", "12345", "4294967296", "18446744073709551616", "+2", "x");
    }

    private String clientFlags() {
        return seeds.oneIn(30) ? "-5" : seeds.pick("0", "0", "7", "4294967295");
    }

    private String life() {
        return seeds.pick("0", "1000", "5000");
    }

    private String time() {
        return seeds.oneIn(8) ? seeds.pick("-1", "2592001", "soon") : life();
    }

    private String token() {
        return seeds.pick(TOKEN, TOKEN, TOKEN, "0", "1", "18446744073709551615");
    }

    private String mode(String letters) {
        return "M" + seeds.text(letters, 1);
    }

    private String noreply() {
        return seeds.oneIn(6) ? " noreply" : "";
    }

    private String junk() {
        return seeds.text("  ab0-\t\r\0\u00ff", seeds.random.nextInt(10));
    }

    private String flags(String... known) {
        List<String> flags = new ArrayList<>(List.of(known));
        Collections.shuffle(flags, seeds.random);
        flags = flags.subList(0, seeds.random.nextInt(6));
        return (flags.isEmpty() ? "" : " ") + String.join(" ", flags) + (seeds.oneIn(30) ? " !" : "");
    }
}
