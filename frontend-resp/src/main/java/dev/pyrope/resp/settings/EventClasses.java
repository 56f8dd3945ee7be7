package dev.pyrope.resp.settings;

/**
 * The value of {@code notify-keyspace-events}.
 *
 * @param letters each once and in a fixed order, with A spelled out
 */
public record EventClasses(String letters) {
    private static final String ALL = "g$lshzxetd";
    private static final String ORDER = ALL + "nKEm";

    static EventClasses parse(String text) {
        String given = text.replace("A", ALL);
        if (given.chars().anyMatch(letter -> ORDER.indexOf(letter) < 0)) {
            throw new IllegalArgumentException("Invalid event class character. Use 'Ag$lshzxeKEtmdn'.");
        }
        StringBuilder letters = new StringBuilder();
        ORDER.chars().filter(letter -> given.indexOf(letter) >= 0).forEach(letters::appendCodePoint);
        return new EventClasses(letters.toString());
    }

    /** Whether a class such as {@code l}, or the kind of channel {@code K} or {@code E}, is on. */
    public boolean includes(char letter) {
        return letters.indexOf(letter) >= 0;
    }

    @Override
    public String toString() {
        return letters.replace(ALL, "A");
    }
}
