package dev.pyrope.memcached.text;

import dev.pyrope.KeyBatch;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.wire.Codec;
import dev.pyrope.memcached.wire.Decimal;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Words;
import dev.pyrope.memcached.wire.Words.Stop;

/**
 * Frames a run of text requests. Where a data block ends is only a guess here, since the line may prove to be bad.
 *
 * <p>A get with more keys than a run holds is split over several runs, so its line may be of any length.
 */
final class TextRun {
    /** More keys than this would push each other out of the processor's cache. */
    private static final int MAX_KEYS = 256;

    private static final int MAX_WORDS = Codec.MAX_REQUESTS * 8;

    /** A key that is too long spoils the whole of a get if it lies this near the start, and otherwise only the rest. */
    private static final int CHECKED_LENGTH = 64 << 10;

    private static final int INCOMPLETE = -1;

    final Words words = new Words(MAX_WORDS + MAX_KEYS + Line.MAX_WORDS);

    private final Words unnoted = new Words(MAX_KEYS);
    private final Decimal decimal = new Decimal();
    private final Items items;
    private final Command[] commands = new Command[Codec.MAX_REQUESTS];
    private final int[] firstWords = new int[Codec.MAX_REQUESTS + 1];
    private final int[] lineEnds = new int[Codec.MAX_REQUESTS];
    private final int[] ends = new int[Codec.MAX_REQUESTS];
    private int size;

    /** Whether the last request is a get whose line goes on. */
    private boolean isOpen;

    /** Whether the last request is a get with a key that is too long. */
    private boolean hasLongKey;

    TextRun(Items items) {
        this.items = items;
    }

    /** Returns the index after the run. */
    int frame(boolean isAmongKeys, byte[] input, int from, int to, KeyBatch keys) {
        words.reset(input);
        size = 0;
        isOpen = false;
        hasLongKey = false;
        if (isAmongKeys) {
            return frameMoreKeys(from, to, keys);
        }
        int at = from;
        do {
            int end = frameLine(at, to, keys);
            if (end == INCOMPLETE) {
                break;
            }
            at = end;
        } while (at < to && takesMore(keys));
        return at;
    }

    void release() {
        words.release();
        unnoted.release();
    }

    int size() {
        return size;
    }

    Command command(int request) {
        return commands[request];
    }

    int firstWord(int request) {
        return firstWords[request];
    }

    int wordCount(int request) {
        return firstWords[request + 1] - firstWords[request];
    }

    int lineEnd(int request) {
        return lineEnds[request];
    }

    int end(int request) {
        return ends[request];
    }

    boolean isOpen(int request) {
        return isOpen && request == size - 1;
    }

    boolean hasLongKey(int request) {
        return hasLongKey && request == size - 1;
    }

    private boolean takesMore(KeyBatch keys) {
        return size < Codec.MAX_REQUESTS
                && keys.size() < Codec.MAX_REQUESTS
                && words.size() < MAX_WORDS
                && !isOpen
                && !hasLongKey
                && commands[size - 1].form != Command.Form.KEYLESS;
    }

    private int frameLine(int from, int to, KeyBatch keys) {
        int first = words.size();
        int stop = words.split(from, to, first + Line.MAX_WORDS);
        Command command = Command.of(words, first);
        if (command.isRetrieval()) {
            return frameRetrieval(command, first, from, stop, to, keys);
        }
        if (words.stop() != Stop.LINE_END) {
            stop = Words.newline(words.input(), stop, to) + 1;
            if (stop > to) {
                return to - from > Line.MAX_UNFINISHED ? add(Command.ENDLESS, to, to) : INCOMPLETE;
            }
        }
        int count = words.size() - first;
        if (stop - from > Line.MAX_LENGTH) {
            return add(Command.ENDLESS, stop, stop);
        }
        if (!command.accepts(count)) {
            return add(Command.UNKNOWN, stop, stop);
        }
        if (command.form.keyWord != 0) {
            items.announce(keys, words.input(), words.start(first + 1), words.length(first + 1));
        }
        int lengthWord = command.form.lengthWord;
        return add(
                command, stop, lengthWord == 0 || lengthWord >= count ? stop : dataEnd(first + lengthWord, stop, to));
    }

    /** A worker gets only the run, so that must hold all the data that the command will take. */
    private int dataEnd(int lengthWord, int lineEnd, int to) {
        int start = words.start(lengthWord);
        int length = decimal.readDataLength(words.input(), start, start + words.length(lengthWord));
        return length < 0 ? lineEnd : (int) Math.min(to, (long) lineEnd + length + 2);
    }

    private int frameRetrieval(Command command, int first, int from, int firstStop, int to, KeyBatch keys) {
        int stop = words.stop() == Stop.WORD_LIMIT ? words.split(firstStop, to, first + MAX_KEYS) : firstStop;
        if (words.stop() != Stop.LINE_END) {
            if (size > 0 || !checkUnnoted(stop, (int) Math.min(to, (long) from + CHECKED_LENGTH), from)) {
                return INCOMPLETE;
            }
            isOpen = true;
        }
        if (!isOpen && !command.accepts(words.size() - first)) {
            return add(Command.UNKNOWN, stop, stop);
        }
        announceKeys(first + command.form.keyWord, keys);
        return add(command, stop, stop);
    }

    /** Looks for a long key in the rest of a line. Returns false if it has to wait for more of it. */
    private boolean checkUnnoted(int from, int to, int lineStart) {
        int at = from;
        boolean found = false;
        do {
            unnoted.reset(words.input());
            at = unnoted.split(at, to, MAX_KEYS);
            for (int word = 0; word < unnoted.size(); word++) {
                found |= unnoted.length(word) > Item.MAX_KEY_LENGTH;
            }
        } while (unnoted.stop() == Stop.WORD_LIMIT);
        boolean hasEnded = unnoted.stop() == Stop.LINE_END;
        if (!hasEnded && to - lineStart < CHECKED_LENGTH) {
            return false;
        }
        hasLongKey = found || (!hasEnded && isOverlong(at, to));
        return true;
    }

    private int frameMoreKeys(int from, int to, KeyBatch keys) {
        int stop = words.split(from, to, MAX_KEYS);
        isOpen = words.stop() != Stop.LINE_END;
        announceKeys(0, keys);
        if (stop > from) {
            return add(Command.MORE_KEYS, stop, stop);
        }
        hasLongKey = isOverlong(from, to);
        return hasLongKey ? add(Command.MORE_KEYS, to, to) : from;
    }

    /** Whether an unfinished word is already too long for a key and a CR. */
    private static boolean isOverlong(int start, int to) {
        return to - start > Item.MAX_KEY_LENGTH + 1;
    }

    private void announceKeys(int firstKey, KeyBatch keys) {
        byte[] input = words.input();
        int longest = 0;
        for (int word = firstKey; word < words.size(); word++) {
            int length = words.length(word);
            longest = Math.max(longest, length);
            items.announce(keys, input, words.start(word), length);
        }
        hasLongKey |= longest > Item.MAX_KEY_LENGTH;
    }

    private int add(Command command, int lineEnd, int end) {
        if (commands[size] != command) { // storing a reference costs a collector barrier
            commands[size] = command;
        }
        lineEnds[size] = lineEnd;
        ends[size++] = end;
        firstWords[size] = words.size();
        return end;
    }
}
