package dev.pyrope.memcached.wire;

import dev.pyrope.net.Output;

/**
 * The command line that is being executed, and what lies after it. Word 0 is the command's name. The command decides
 * whether a data block follows: after a line that can't be understood, memcached reads the block as further commands.
 */
public final class Line {
    /** The longest line that is not a get. */
    public static final int MAX_LENGTH = 16 << 10;

    /** A line that is not a get may be this long without having ended yet. */
    public static final int MAX_UNFINISHED = 2048;

    /** No command but a get has this many words. */
    public static final int MAX_WORDS = 24;

    private final Words words;
    private final Decimal decimal = new Decimal();
    private Client client = new Client();
    private Output output = new Output(0);
    private int inputEnd;
    private int first;
    private int count;
    private int dataStart;
    private long end;
    private long skipped;
    private boolean isQuiet;
    private boolean isUnfinished;

    public Line(Words words) {
        this.words = words;
    }

    public void beginRun(Client client, Output output, int inputEnd) {
        this.client = client;
        this.output = output;
        this.inputEnd = inputEnd;
    }

    public void aim(int firstWord, int wordCount, int lineEnd) {
        first = firstWord;
        count = wordCount;
        dataStart = lineEnd;
        end = lineEnd;
        skipped = 0;
        isQuiet = false;
        isUnfinished = false;
    }

    public Client client() {
        return client;
    }

    public Output output() {
        return output;
    }

    public byte[] input() {
        return words.input();
    }

    public int count() {
        return count;
    }

    public int start(int word) {
        return words.start(first + word);
    }

    public int length(int word) {
        return words.length(first + word);
    }

    public boolean is(int word, String text) {
        return word < count && words.is(first + word, text);
    }

    public boolean startsWith(int word, String text) {
        return words.startsWith(first + word, text);
    }

    public String text(int word) {
        return words.text(first + word);
    }

    /** Reads a word, after some of its characters, as {@link #number}. Returns whether it is one. */
    public boolean readUnsigned(int word, int offset) {
        return decimal.readUnsigned(input(), start(word) + offset, start(word) + length(word));
    }

    /** Like {@link #readUnsigned}. */
    public boolean readSigned(int word, int offset) {
        return decimal.readSigned(input(), start(word) + offset, start(word) + length(word));
    }

    public long number() {
        return decimal.value();
    }

    /** The {@link #number} as a field of 32 bits holds it. */
    public int lowBits() {
        return (int) decimal.value();
    }

    /** Reads a word as the length of a data block, or returns -1. */
    public int dataLength(int word) {
        return decimal.readDataLength(input(), start(word), start(word) + length(word));
    }

    /** Silences the command, errors too, if its last word asks for that. Returns whether it does. */
    public boolean heedNoreply() {
        isQuiet = is(count - 1, "noreply");
        return isQuiet;
    }

    public boolean isQuiet() {
        return isQuiet;
    }

    public void reply(String text) {
        if (!isQuiet) {
            Reply.line(output, text);
        }
    }

    /** Claims a data block. If that has not all arrived, returns false, and the command will be run again. */
    public boolean takeData(int length) {
        end = (long) dataStart + length + 2;
        isUnfinished = end > inputEnd;
        return !isUnfinished;
    }

    public int dataStart() {
        return dataStart;
    }

    /** Whether the block that was taken ends as it must. */
    public boolean isDataTerminated() {
        return input()[(int) end - 2] == '\r' && input()[(int) end - 1] == '\n';
    }

    /** Has a data block dropped unread. */
    public void skipData(int length) {
        skipped = length + 2L;
    }

    /** How many bytes after {@link #end} are to be dropped. */
    public long skipped() {
        return skipped;
    }

    /** Has the command run again, to write more of a long reply. */
    public void repeat() {
        isUnfinished = true;
    }

    public boolean isUnfinished() {
        return isUnfinished;
    }

    /** The index after the line and any block that was taken. */
    public long end() {
        return end;
    }
}
