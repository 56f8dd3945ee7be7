package dev.pyrope.resp.push;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A value of {@code client-output-buffer-limit}: how far each class of client may fall behind. */
public record OutputLimits(Limit normal, Limit replica, Limit pubsub) {
    public static final OutputLimits DEFAULT =
            new OutputLimits(new Limit(0, 0, 0), new Limit(256 << 20, 64 << 20, 60), new Limit(32 << 20, 8 << 20, 60));

    private static final int WORDS_PER_CLASS = 4;
    private static final Pattern SIZE = Pattern.compile("(\\d+)([kmg]?)(b?)");

    /**
     * One class's limits, in bytes, where 0 means none.
     *
     * @param hard what closes a connection at once
     * @param soft what closes one that stays there for {@code seconds}
     */
    public record Limit(long hard, long soft, long seconds) {
        @Override
        public String toString() {
            return hard + " " + soft + " " + seconds;
        }
    }

    /**
     * These limits, but for the classes that the text names.
     *
     * @throws IllegalArgumentException worded for CONFIG SET
     */
    public OutputLimits with(String text) {
        String[] words = text.isBlank()
                ? new String[0]
                : text.strip().toLowerCase(Locale.ROOT).split(" +", -1);
        if (words.length % WORDS_PER_CLASS != 0) {
            throw new IllegalArgumentException("Wrong number of arguments in buffer limit configuration.");
        }
        OutputLimits limits = this;
        for (int at = 0; at < words.length; at += WORDS_PER_CLASS) {
            limits = switch (words[at]) {
                case "normal" -> new OutputLimits(limit(words, at), limits.replica, limits.pubsub);
                case "replica", "slave" -> new OutputLimits(limits.normal, limit(words, at), limits.pubsub);
                case "pubsub" -> new OutputLimits(limits.normal, limits.replica, limit(words, at));
                default ->
                    throw new IllegalArgumentException("Invalid client class specified in buffer limit configuration.");
            };
        }
        return limits;
    }

    /** The canonical form. */
    @Override
    public String toString() {
        return "normal " + normal + " slave " + replica + " pubsub " + pubsub;
    }

    private static Limit limit(String[] words, int at) {
        try {
            int seconds = Integer.parseInt(words[at + 3]);
            if (seconds < 0) {
                throw badNumber();
            }
            return new Limit(bytes(words[at + 1]), bytes(words[at + 2]), seconds);
        } catch (NumberFormatException | ArithmeticException outOfRange) {
            throw badNumber();
        }
    }

    /** 1k is 1000 bytes, and 1kb is 1024. */
    private static long bytes(String word) {
        Matcher size = SIZE.matcher(word);
        if (!size.matches()) {
            throw badNumber();
        }
        long bytes = Long.parseLong(size.group(1));
        for (int power = size.group(2).isEmpty() ? 0 : 1 + "kmg".indexOf(size.group(2)); power > 0; power--) {
            bytes = Math.multiplyExact(bytes, size.group(3).isEmpty() ? 1000 : 1024);
        }
        return bytes;
    }

    private static IllegalArgumentException badNumber() {
        return new IllegalArgumentException(
                "Error in hard, soft or soft_seconds setting in buffer limit configuration.");
    }
}
