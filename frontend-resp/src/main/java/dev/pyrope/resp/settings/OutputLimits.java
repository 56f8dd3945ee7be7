package dev.pyrope.resp.settings;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The value of {@code client-output-buffer-limit}: how much unread output each class of client may have. */
public record OutputLimits(Limit normal, Limit replica, Limit pubsub) {
    static final OutputLimits DEFAULT =
            new OutputLimits(new Limit(0, 0, 0), new Limit(256 << 20, 64 << 20, 60), new Limit(32 << 20, 8 << 20, 60));

    private static final Pattern SIZE = Pattern.compile("([0-9]{1,19})([kmg]?)(b?)");
    private static final String BAD_NUMBER =
            "Error in hard, soft or soft_seconds setting in buffer limit configuration.";

    /** A client is closed at {@code hardBytes}, or after {@code softSeconds} past {@code softBytes}. 0 bytes is no limit. */
    public record Limit(long hardBytes, long softBytes, long softSeconds) {
        @Override
        public String toString() {
            return hardBytes + " " + softBytes + " " + softSeconds;
        }
    }

    /** Reads groups of a class and three numbers. A class keeps its last group, or else its default. */
    static OutputLimits parse(String text) {
        String[] words = text.isBlank()
                ? new String[0]
                : text.strip().toLowerCase(Locale.ROOT).split(" +", -1);
        if (words.length % 4 != 0) {
            throw new IllegalArgumentException("Wrong number of arguments in buffer limit configuration.");
        }
        Limit[] limits = {DEFAULT.normal, DEFAULT.replica, DEFAULT.pubsub};
        for (int at = 0; at < words.length; at += 4) {
            int index = switch (words[at]) {
                case "normal" -> 0;
                case "replica", "slave" -> 1;
                case "pubsub" -> 2;
                default ->
                    throw new IllegalArgumentException("Invalid client class specified in buffer limit configuration.");
            };
            if (!words[at + 3].matches("[0-9]{1,18}")) {
                throw new IllegalArgumentException(BAD_NUMBER);
            }
            limits[index] = new Limit(bytes(words[at + 1]), bytes(words[at + 2]), Long.parseLong(words[at + 3]));
        }
        return new OutputLimits(limits[0], limits[1], limits[2]);
    }

    @Override
    public String toString() {
        return "normal " + normal + " slave " + replica + " pubsub " + pubsub;
    }

    private static long bytes(String word) {
        Matcher size = SIZE.matcher(word);
        if (!size.matches()) {
            throw new IllegalArgumentException(BAD_NUMBER);
        }
        int power = size.group(2).isEmpty() ? 0 : "kmg".indexOf(size.group(2)) + 1;
        try {
            return Math.multiplyExact(
                    Long.parseLong(size.group(1)), (long) Math.pow(size.group(3).isEmpty() ? 1000 : 1024, power));
        } catch (ArithmeticException | NumberFormatException tooLarge) {
            throw new IllegalArgumentException(BAD_NUMBER, tooLarge);
        }
    }
}
