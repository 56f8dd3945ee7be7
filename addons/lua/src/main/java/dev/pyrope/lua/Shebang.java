package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import dev.pyrope.resp.wire.Words;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A script's first line, as in {@code #!lua flags=no-writes,allow-stale}.
 *
 * @param flags null if there is no such line
 * @param length of the line without its break, which stays in the source so that lines keep their numbers
 */
record Shebang(@Nullable Set<ScriptFlag> flags, int length) {
    private static final Shebang NONE = new Shebang(null, 0);
    private static final String FLAGS = "flags=";

    /** Of the script that is one of a request's arguments. */
    static Shebang parse(Request request, int index) {
        byte[] bytes = request.array();
        int start = request.offset(index);
        if (request.length(index) < 2 || bytes[start] != '#' || bytes[start + 1] != '!') {
            return NONE;
        }
        for (int length = 0; length < request.length(index) && bytes[start + length] != 0; length++) {
            if (bytes[start + length] == '\n') {
                return new Shebang(flagsOf(new String(bytes, start, length, ISO_8859_1)), length);
            }
        }
        throw new ErrorReply("ERR Invalid script shebang");
    }

    private static Set<ScriptFlag> flagsOf(String line) {
        List<String> words = Words.of(line);
        if (words == null) {
            throw new ErrorReply("ERR Invalid engine in script shebang");
        }
        if (!words.get(0).equals("#!lua")) {
            throw new ErrorReply("ERR Unexpected engine in script shebang: " + words.get(0));
        }
        Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
        for (String option : words.subList(1, words.size())) {
            if (!option.startsWith(FLAGS)) {
                throw new ErrorReply("ERR Unknown lua shebang option: " + option);
            }
            if (option.length() > FLAGS.length()) {
                for (String label : option.substring(FLAGS.length()).split(",", -1)) {
                    ScriptFlag flag = ScriptFlag.named(label);
                    if (flag == null) {
                        throw new ErrorReply("ERR Unexpected flag in script shebang: " + label);
                    }
                    flags.add(flag);
                }
            }
        }
        return flags;
    }
}
