package dev.pyrope.resp;

import static dev.pyrope.resp.Seeds.pick;
import static dev.pyrope.resp.Seeds.text;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/**
 * Requests, good and bad, over a few keys. No reply depends on the time: a deadline is absolute, in the past or invalid.
 */
final class RandomCommands {
    /** A word in lower case is replaced by a random argument of that kind; one with a question mark may be left out. */
    private static final String[] FORMS = {
        "GET key",
        "GET key",
        "SET key value",
        "SET key value",
        "SET key integer",
        "SET key value set? set? set?",
        "SETNX key value",
        "SETEX key past value",
        "PSETEX key past value",
        "GETSET key value",
        "GETDEL key",
        "GETEX key getex? getex?",
        "MGET key key? key?",
        "MSET key value key value",
        "MSETNX key value key value",
        "MSETNX key value",
        "APPEND key value",
        "STRLEN key",
        "SETRANGE key index value",
        "GETRANGE key index index",
        "SUBSTR key integer integer",
        "INCR key",
        "DECR key",
        "INCRBY key integer",
        "DECRBY key integer",
        "INCRBYFLOAT key integer",
        "LCS key key lcs? lcs?",
        "DEL key key?",
        "UNLINK key",
        "EXISTS key key?",
        "TOUCH key key?",
        "TYPE key",
        "RENAME key key",
        "RENAMENX key key",
        "COPY key key copy? copy?",
        "MOVE key db",
        "EXPIRE key past when?",
        "PEXPIRE key past when?",
        "EXPIREAT key seconds when? when?",
        "PEXPIREAT key millis when?",
        "EXPIRETIME key",
        "PEXPIRETIME key",
        "PERSIST key",
        "SELECT db",
        "MULTI",
        "EXEC",
        "EXEC",
        "WATCH key key?",
        "ECHO value",
        "rare"
    };

    private final Random random;

    RandomCommands(Random random) {
        this.random = random;
    }

    String[] next() {
        List<String> words = new ArrayList<>();
        expand(pick(random, FORMS), words);
        if (random.nextInt(100) == 0) {
            words.add("?");
        } else if (random.nextInt(100) == 0 && words.size() > 1) {
            words.remove(words.size() - 1);
        }
        return words.toArray(String[]::new);
    }

    private void expand(String form, List<String> words) {
        for (String word : form.split(" ", -1)) {
            if (word.endsWith("?") && random.nextBoolean()) {
                continue;
            }
            String kind = word.replace("?", "");
            String phrase = phrase(kind);
            if (phrase.isEmpty()) {
                words.add(argument(kind));
            } else {
                expand(phrase, words);
            }
        }
    }

    private String phrase(String kind) {
        return switch (kind) {
            case "set" -> pick(random, "NX", "Xx", "GET", "KEEPTTL", "PERSIST", "deadline", "deadline");
            case "getex" -> pick(random, "PERSIST", "KEEPTTL", "PXAT 1", "deadline", "deadline");
            case "deadline" -> pick(random, "EXAT seconds", "PXAT millis", "EX past", "PX past");
            case "when" -> pick(random, "NX", "XX", "GT", "Lt");
            case "copy" -> pick(random, "REPLACE", "DB db");
            case "lcs" -> pick(random, "LEN", "IDX", "IDX WITHMATCHLEN", "IDX MINMATCHLEN index");
            case "rare" ->
                pick(
                        random,
                        "FLUSHDB",
                        "FLUSHALL",
                        "SWAPDB db db",
                        "DISCARD",
                        "UNWATCH",
                        "RESET",
                        "DBSIZE",
                        "PING value?",
                        "NOPE value? value?",
                        "CLIENT value");
            default -> "";
        };
    }

    private String argument(String kind) {
        return switch (kind) {
            case "key" -> pick(random, "a", "b", "c", "", "\0\u00ff\r\n", "k".repeat(200));
            case "value" -> text(random, "abc 1\0\r\n\u00e9", random.nextInt(10) == 0 ? 400 : 12);
            case "index" -> Integer.toString(random.nextInt(60) - 20);
            case "integer" ->
                random.nextBoolean()
                        ? Long.toString(random.nextLong() >> random.nextInt(64))
                        : pick(
                                random,
                                "0",
                                "-1",
                                "9",
                                "99",
                                "-0",
                                "01",
                                "+1",
                                "1.5",
                                "9223372036854775807",
                                "-9223372036854775808",
                                "9223372036854775808");
            case "db" -> pick(random, "0", "1", "2", "0", "1", "2", "16", "-1", "x", "4294967296");
            case "past" -> pick(random, "0", "-5", "soon", "9223372036854775807", "-9223372036854775808");
            case "seconds" -> pick(random, "4102444800", "4102444801", "4102444802", "0", "9223372036854776");
            case "millis" -> pick(random, "4102444800000", "4102444800499", "4102444800500", "-1");
            default -> kind;
        };
    }
}
