package dev.pyrope.resp.dispatch;

/** The classes of keyspace notifications. */
public enum Event {
    GENERIC('g'),
    STRING('$'),
    LIST('l'),
    SET('s'),
    HASH('h'),
    ZSET('z'),
    EXPIRED('x'),
    EVICTED('e'),
    STREAM('t'),
    KEY_MISS('m'),
    NEW('n');

    private final char letter;

    Event(char letter) {
        this.letter = letter;
    }

    /** What stands for the class in {@code notify-keyspace-events}. */
    public char letter() {
        return letter;
    }
}
