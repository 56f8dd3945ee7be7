package dev.pyrope.lua;

/** Text from scripts, made fit for the replies that are one line. */
final class Lines {
    private Lines() {}

    static String untilZero(String text) {
        int zero = text.indexOf(0);
        return zero < 0 ? text : text.substring(0, zero);
    }

    static String unbroken(String text) {
        return text.replace('\r', ' ').replace('\n', ' ');
    }
}
