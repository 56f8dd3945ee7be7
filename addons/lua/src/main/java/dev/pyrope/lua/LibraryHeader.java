package dev.pyrope.lua;

import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Words;
import java.util.List;

/** Reads a library's first line, which is like {@code #!lua name=billing}. */
final class LibraryHeader {
    static final String ENGINE = "LUA";

    private static final String MARK = "#!";
    private static final String NAME = "name=";

    private LibraryHeader() {}

    /** The library's name, or an {@link ErrorReply}. */
    static String name(String source) {
        if (!source.startsWith(MARK)) {
            throw new ErrorReply("ERR Missing library metadata");
        }
        List<String> words = words(source);
        String name = null;
        for (String word : words.subList(1, words.size())) {
            if (!word.regionMatches(true, 0, NAME, 0, NAME.length())) {
                throw new ErrorReply("ERR Invalid metadata value given: " + word);
            }
            if (name != null) {
                throw new ErrorReply("ERR Invalid metadata value, name argument was given multiple times");
            }
            name = word.substring(NAME.length());
        }
        if (name == null) {
            throw new ErrorReply("ERR Library name was not given");
        }
        if (!FunctionLibrary.isName(name)) {
            throw new ErrorReply(FunctionLibrary.BAD_NAME);
        }
        String engine = words.get(0).substring(MARK.length());
        if (!engine.equalsIgnoreCase(ENGINE)) {
            throw new ErrorReply("ERR Engine '" + engine + "' not found");
        }
        return name;
    }

    /** The rest, from the first line's end on, so that lines keep their numbers. */
    static String code(String source) {
        return source.substring(source.indexOf('\n'));
    }

    private static List<String> words(String source) {
        int end = source.indexOf('\n');
        List<String> words = end < 0 ? null : Words.of(source.substring(0, end));
        if (words == null) {
            throw new ErrorReply("ERR Invalid library metadata");
        }
        return words;
    }
}
