package dev.pyrope.server.memcached;

import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.Syntax;

/**
 * A row of {@link FlagTable}.
 *
 * @param shortName such as {@code -p}, or empty
 * @param longName such as {@code --port}, or a name that follows {@code -o}, or empty
 * @param syntax whose placeholder is empty if the flag takes no value
 * @param byDefault as a user would write it, or empty if there is none
 * @param help what it does or, if it is refused, why and what to do
 */
record Flag<T>(String shortName, String longName, Syntax<T> syntax, String byDefault, Effect effect, String help) {
    enum Effect {
        USED,
        /** It only tunes memcached's insides. */
        IGNORED,
        /** It asks for a promise that would not be kept. */
        REFUSED
    }

    boolean takesValue() {
        return !syntax.placeholder().isEmpty();
    }

    /** Whether it is written after {@code -o}. */
    boolean isExtended() {
        return !longName.isEmpty() && !longName.startsWith("-");
    }

    /** The shortest way to write it. */
    String name() {
        return isExtended() ? "-o " + longName : shortName.isEmpty() ? longName : shortName;
    }

    /** Every way to write it, with a placeholder for its value. */
    String synopsis() {
        String names = shortName.isEmpty() || longName.isEmpty() ? name() : shortName + ", " + longName;
        return takesValue() ? names + (isExtended() ? "=" : " ") + syntax.placeholder() : names;
    }

    StartFailure failure(String problem) {
        return new StartFailure(name() + ": " + problem);
    }
}
