package dev.pyrope.memcached.meta;

import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The key and the flags of a meta command. Every command accepts every flag, and ignores those that mean nothing to it.
 * A flag is a word that starts with its letter; the rest of the word is its token.
 */
final class MetaRequest {
    static final String LONG_OPAQUE = "CLIENT_ERROR opaque token too long";

    private static final int MAX_WORDS = 19;
    private static final int MAX_OPAQUE_WORD = 32;
    private static final String BAD_TOKEN = "CLIENT_ERROR bad token in command line format";

    /** Flags are ASCII, below DEL. */
    private static final int LETTERS = 127;

    private final Items items;
    private final Line line;
    private final byte[] decodedKey = new byte[Item.MAX_KEY_LENGTH];

    /** For each letter, the word that it starts, or 0. */
    private final byte[] words = new byte[LETTERS];

    private final long[] numbers = new long[LETTERS];
    private int firstFlag;
    private @Nullable String error;

    MetaRequest(Items items, Line line) {
        this.items = items;
        this.line = line;
    }

    /** Selects the key as it was sent, unless it is too long. */
    boolean selectKey() {
        items.select(line.input(), line.start(1), line.length(1));
        return line.length(1) <= Item.MAX_KEY_LENGTH;
    }

    /** Selects the key that the one sent stands for in base64, unless it is not that. */
    boolean selectDecodedKey() {
        int length = Base64Key.decode(line.input(), line.start(1), line.start(1) + line.length(1), decodedKey);
        items.select(decodedKey, 0, length);
        return length > 0;
    }

    boolean hasTooManyWords() {
        return line.count() > MAX_WORDS;
    }

    /** Reads the flags from this word on, and returns the error for them, or null. Of several bad tokens the last counts. */
    @Nullable
    String readFlags(int firstWord) {
        Arrays.fill(words, (byte) 0);
        firstFlag = firstWord;
        error = null;
        for (int word = firstWord; word < line.count(); word++) {
            char letter = letter(word);
            if (letter >= LETTERS || has(letter)) {
                return "CLIENT_ERROR duplicate flag";
            }
            words[letter] = (byte) word;
            if (!readToken(letter, word)) {
                return "CLIENT_ERROR invalid flag";
            }
        }
        return error;
    }

    int firstFlag() {
        return firstFlag;
    }

    char letter(int word) {
        return (char) (line.input()[line.start(word)] & 0xff);
    }

    boolean has(char letter) {
        return words[letter] != 0;
    }

    /** Whether both flags are there, in this order. They take effect in the order in which they are given. */
    boolean precedes(char letter, char other) {
        return has(letter) && words[letter] < words[other];
    }

    long number(char letter, long absent) {
        return has(letter) ? numbers[letter] : absent;
    }

    /** The time of the flag, or 0. */
    int exptime(char letter) {
        return (int) number(letter, 0);
    }

    /** The time for an item that the N flag creates. */
    int initialExptime() {
        return exptime(precedes('N', 'T') ? 'T' : 'N');
    }

    char mode(char absent) {
        return (char) number('M', absent);
    }

    boolean hasLongOpaque() {
        return has('O') && line.length(words['O']) > MAX_OPAQUE_WORD;
    }

    /** Returns whether the flag exists. */
    private boolean readToken(char letter, int word) {
        switch (letter) {
            case 'N', 'T', 'R' -> noteNumber(letter, line.readSigned(word, 1), BAD_TOKEN);
            case 'C' -> noteNumber(letter, line.readUnsigned(word, 1), BAD_TOKEN);
            case 'F' -> noteNumber(letter, line.readUnsigned(word, 1), error == null ? Reply.BAD_FORMAT : error);
            case 'J' -> noteNumber(letter, line.readUnsigned(word, 1), "CLIENT_ERROR invalid numeric initial value");
            case 'D' -> noteNumber(letter, line.readUnsigned(word, 1), "CLIENT_ERROR invalid numeric delta value");
            case 'M' -> {
                require(line.length(word) == 2, "CLIENT_ERROR incorrect length for M token");
                numbers[letter] = line.input()[line.start(word) + line.length(word) - 1] & 0xff;
            }
            case 'b' -> require(selectDecodedKey(), "CLIENT_ERROR error decoding key");
            case 'c', 'f', 'h', 'k', 'l', 'q', 's', 't', 'u', 'v', 'I', 'L', 'O', 'P' -> {}
            default -> {
                return false;
            }
        }
        return true;
    }

    private void noteNumber(char letter, boolean isNumber, String otherwise) {
        require(isNumber, otherwise);
        numbers[letter] = line.number();
    }

    private void require(boolean condition, String otherwise) {
        if (!condition) {
            error = otherwise;
        }
    }
}
