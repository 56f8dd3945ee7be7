package dev.pyrope.memcached.text;

import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Words;
import java.util.Arrays;
import java.util.Locale;

/** The text protocol's commands. Each is named by its constant, in lower case. */
enum Command {
    GET(2, Line.MAX_WORDS, Form.KEYS),
    GETS(2, Line.MAX_WORDS, Form.KEYS),
    GAT(2, Line.MAX_WORDS, Form.TIME_AND_KEYS),
    GATS(2, Line.MAX_WORDS, Form.TIME_AND_KEYS),
    BGET(2, Line.MAX_WORDS, Form.KEYS),
    SET(5, 6, Form.KEY_AND_DATA),
    ADD(5, 6, Form.KEY_AND_DATA),
    REPLACE(5, 6, Form.KEY_AND_DATA),
    APPEND(5, 6, Form.KEY_AND_DATA),
    PREPEND(5, 6, Form.KEY_AND_DATA),
    CAS(6, 7, Form.KEY_AND_DATA),
    INCR(3, 4, Form.KEY),
    DECR(3, 4, Form.KEY),
    TOUCH(3, 4, Form.KEY),
    DELETE(2, 4, Form.KEY),
    MG(2, Line.MAX_WORDS, Form.KEY),
    MS(2, Line.MAX_WORDS, Form.META_KEY_AND_DATA),
    MD(2, Line.MAX_WORDS, Form.KEY),
    MA(2, Line.MAX_WORDS, Form.KEY),
    ME(1, Line.MAX_WORDS, Form.KEYLESS),
    MN(1, Line.MAX_WORDS, Form.KEYLESS),
    FLUSH_ALL(1, 3, Form.KEYLESS),
    STATS(1, Line.MAX_WORDS, Form.KEYLESS),
    VERSION(1, Line.MAX_WORDS, Form.KEYLESS),
    VERBOSITY(2, 3, Form.KEYLESS),
    QUIT(1, Line.MAX_WORDS, Form.KEYLESS),
    SHUTDOWN(1, Line.MAX_WORDS, Form.KEYLESS),
    CACHE_MEMLIMIT(2, 3, Form.KEYLESS),
    LRU_CRAWLER(3, 3, Form.KEYLESS),
    SLABS(3, Line.MAX_WORDS, Form.KEYLESS),
    WATCH(1, Line.MAX_WORDS, Form.KEYLESS),

    /** No command, or one with too few or too many words. Like those below, it has no name on the wire. */
    UNKNOWN(0, Line.MAX_WORDS, Form.KEYLESS),

    /** The rest of a get's line. */
    MORE_KEYS(0, Line.MAX_WORDS, Form.KEYLESS),

    /** A line that is too long to be anything but an attack or a mistake. */
    ENDLESS(0, Line.MAX_WORDS, Form.KEYLESS);

    /** What framing has to know of a command. */
    enum Form {
        KEYLESS(0, 0),
        KEY(1, 0),
        KEYS(1, 0),
        TIME_AND_KEYS(2, 0),
        KEY_AND_DATA(1, 4),
        META_KEY_AND_DATA(1, 2);

        /** The word that is the first key, or 0. */
        final int keyWord;

        /** The word that gives the length of a data block, or 0. */
        final int lengthWord;

        Form(int keyWord, int lengthWord) {
            this.keyWord = keyWord;
            this.lengthWord = lengthWord;
        }
    }

    private static final int LETTERS = 26;
    private static final Command[][] BY_INITIAL = new Command[LETTERS][];

    static {
        Arrays.setAll(
                BY_INITIAL,
                letter -> Arrays.stream(values())
                        .filter(command -> command.leastWords > 0 && command.word.charAt(0) == 'a' + letter)
                        .toArray(Command[]::new));
    }

    final Form form;

    private final String word = name().toLowerCase(Locale.ROOT);
    private final int leastWords;
    private final int mostWords;

    Command(int leastWords, int mostWords, Form form) {
        this.leastWords = leastWords;
        this.mostWords = mostWords;
        this.form = form;
    }

    /** The command that the word at {@code first} names, if there is such a word. */
    static Command of(Words words, int first) {
        int count = words.size() - first;
        int letter = count == 0 ? -1 : words.input()[words.start(first)] - 'a';
        if (letter >= 0 && letter < LETTERS) {
            for (Command command : BY_INITIAL[letter]) {
                if (words.is(first, command.word)) {
                    return command;
                }
            }
        }
        return UNKNOWN;
    }

    boolean accepts(int wordCount) {
        return wordCount >= leastWords && (wordCount <= mostWords || isRetrieval());
    }

    boolean isRetrieval() {
        return form == Form.KEYS || form == Form.TIME_AND_KEYS;
    }
}
