package dev.pyrope.resp.commands.stream;

import static dev.pyrope.resp.Seeds.pick;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;

/** Requests on two streams, good and bad. A delivery's time is either the present or long ago. */
final class RandomStreamCommands {
    /** A word in lower case is replaced by a random one of that kind; one with a question mark may be left out. */
    private static final List<String> FORMS = List.of(
            "XADD key NOMKSTREAM? trim? new pairs",
            "XTRIM key trim",
            "XDEL key id id? id?",
            "XLEN key",
            "XRANGE key bound bound count?",
            "XREVRANGE key bound bound count?",
            "XREAD count? STREAMS key after",
            "XREAD count? STREAMS key key after after",
            "XREADGROUP GROUP group consumer count? NOACK? STREAMS key >",
            "XREADGROUP GROUP group consumer count STREAMS key >",
            "XREADGROUP count? GROUP group consumer STREAMS key key after after",
            "XGROUP CREATE key group after MKSTREAM? read?",
            "XGROUP SETID key group after read?",
            "XGROUP CREATECONSUMER key group consumer",
            "XACK key group id id? id?",
            "XPENDING key group",
            "XPENDING key group idle? bound bound number consumer?",
            "XCLAIM key group consumer wait id id? id? claim? claim? claim?",
            "XAUTOCLAIM key group consumer wait bound count? JUSTID?",
            "XINFO STREAM key",
            "XINFO STREAM key FULL count?",
            "XINFO GROUPS key",
            "XINFO CONSUMERS key group",
            "rare");

    private final Random random;

    /** About the time in the newest IDs. */
    private int newest = 1;

    RandomStreamCommands(Random random) {
        this.random = random;
    }

    String[] next() {
        List<String> words = new ArrayList<>();
        expand(random.nextInt(3) == 0 ? "XADD key new pairs" : FORMS.get(random.nextInt(FORMS.size())), words);
        int place = 1 + random.nextInt(words.size() - 1);
        switch (random.nextInt(80)) {
            case 0 -> words.remove(place);
            case 1 -> words.add(place, odd());
            case 2 -> words.set(place, odd());
            case 3 -> words.subList(place, words.size()).clear();
            case 4 -> words.add(odd());
            default -> {}
        }
        return words.toArray(String[]::new);
    }

    private void expand(String form, List<String> words) {
        for (String word : form.split(" ", -1)) {
            if (!word.endsWith("?") || random.nextBoolean()) {
                String kind = word.replace("?", "");
                String phrase = phrase(kind);
                if (phrase.isEmpty()) {
                    words.add(argument(kind));
                } else {
                    expand(phrase, words);
                }
            }
        }
    }

    private String phrase(String kind) {
        return switch (kind) {
            case "pairs" -> pick(random, "F value", "F value", "F value", "F value 7 value", "value value");
            case "trim" -> pick(random, "MAXLEN =? size", "MAXLEN ~ size limit?", "MINID =? id", "MINID ~ id limit?");
            case "limit" -> "LIMIT number";
            case "count" -> "COUNT number";
            case "read" -> "ENTRIESREAD number";
            case "idle" -> "IDLE wait";
            case "claim" -> pick(random, "FORCE", "JUSTID", "TIME 1000", "TIME -5", "RETRYCOUNT number", "LASTID id");
            case "bound" -> pick(random, "-", "+", "id", "id", "open");
            case "after" -> pick(random, "0", "$", ">", "id", "id");
            case "history" -> pick(random, "ENTRIESADDED size", "MAXDELETEDID id");
            case "rare" ->
                pick(
                        random,
                        "XGROUP DESTROY key group",
                        "XGROUP DELCONSUMER key group consumer",
                        "XSETID key top history? history?",
                        "XSETID key top history? history?",
                        "SET TEXT value");
            default -> "";
        };
    }

    private String argument(String kind) {
        return switch (kind) {
            case "key" -> random.nextInt(40) == 0 ? "TEXT" : pick(random, "a", "a", "b");
            case "group" -> pick(random, "g", "g", "streams");
            case "consumer" -> pick(random, "ann", "Bob", "streams", "\u00ff\0");
            case "new" -> (newest += random.nextInt(2)) + pick(random, "-*", "-*", "-*", "", "-1", "-300");
            case "top" -> ++newest + "-0";
            case "id" ->
                Math.max(0, newest - random.nextInt(random.nextBoolean() ? 8 : 60)) + pick(random, "", "-0", "-1");
            case "open" -> "(" + argument("id");
            case "size" -> Integer.toString(random.nextInt(60));
            case "number" -> Integer.toString(random.nextInt(12) - 1);
            case "wait" -> pick(random, "0", "-1", "3600000");
            case "value" ->
                random.nextBoolean()
                        ? Long.toString(random.nextLong() >> random.nextInt(64))
                        : "v".repeat(random.nextInt(random.nextInt(8) == 0 ? 200 : 9));
            default -> kind;
        };
    }

    private String odd() {
        return pick(
                random,
                "",
                "x",
                "-",
                "+",
                "(",
                "(-",
                "(0-0",
                "0-0",
                "1-",
                "-1",
                "1--1",
                "1--0",
                "1--01",
                " 1",
                "+1-+1",
                "01",
                "1-1-1",
                "1-*x",
                "1\0x",
                "18446744073709551616",
                "(18446744073709551615-18446744073709551615",
                "~",
                "=",
                "COUNT",
                "LIMIT",
                "MAXLEN",
                "NOACK",
                "GROUP",
                "STREAMS",
                "MKSTREAM",
                "FULL",
                "JUSTID",
                "0".repeat(128));
    }
}
