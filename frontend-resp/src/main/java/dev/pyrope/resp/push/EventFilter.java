package dev.pyrope.resp.push;

/** A value of {@code notify-keyspace-events}: which events are published, and on which channels. */
public final class EventFilter {
    /** The classes that {@code A} stands for, in the order that CONFIG GET reports. */
    private static final String USUAL = "g$lshzxetd";

    private static final String LETTERS = USUAL + "nKEm";
    private static final int ALL = (1 << USUAL.length()) - 1;

    public static final EventFilter NONE = new EventFilter(0);

    /** A bit for each of {@link #LETTERS}. */
    private final int chosen;

    private EventFilter(int chosen) {
        this.chosen = chosen;
    }

    /** Throws an {@link IllegalArgumentException}, worded for CONFIG SET, at an unknown letter. */
    public static EventFilter parse(String text) {
        int chosen = 0;
        for (int index = 0; index < text.length(); index++) {
            char letter = text.charAt(index);
            if (letter != 'A' && LETTERS.indexOf(letter) < 0) {
                throw new IllegalArgumentException("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.");
            }
            chosen |= letter == 'A' ? ALL : bit(letter);
        }
        return new EventFilter(chosen);
    }

    boolean has(char letter) {
        return (chosen & bit(letter)) != 0;
    }

    /** Whether no event gets through, for want of a class or of a channel. */
    boolean isSilent() {
        int channels = bit('K') | bit('E');
        return (chosen & channels) == 0 || (chosen & ~channels) == 0;
    }

    /** The canonical form. Unlike Redis 7.0's it keeps {@code n} beside {@code A}, so it always reads back the same. */
    @Override
    public String toString() {
        boolean all = (chosen & ALL) == ALL;
        StringBuilder text = new StringBuilder(all ? "A" : "");
        for (int index = all ? USUAL.length() : 0; index < LETTERS.length(); index++) {
            if (has(LETTERS.charAt(index))) {
                text.append(LETTERS.charAt(index));
            }
        }
        return text.toString();
    }

    private static int bit(char letter) {
        return 1 << LETTERS.indexOf(letter);
    }
}
