package dev.pyrope.lua;

import java.util.List;
import java.util.regex.Pattern;

/** A library's source, and the functions that it registered when it was loaded. Text has one character for each byte. */
record FunctionLibrary(String name, String source, List<Signature> functions) {
    /** Redis says this of a function's name too. */
    static final String BAD_NAME =
            "ERR Library names can only contain letters, numbers, or underscores(_) and must be at least one character long";

    private static final Pattern NAME = Pattern.compile("\\w+");

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }
}
