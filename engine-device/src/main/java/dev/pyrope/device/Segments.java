package dev.pyrope.device;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.util.regex.Pattern;

/** The checks and errors that all devices have in common. */
final class Segments {
    private static final Pattern NAME = Pattern.compile("[a-z0-9-]{1,100}");

    private Segments() {}

    static boolean isName(String name) {
        return NAME.matcher(name).matches();
    }

    static String checkName(String name) {
        if (!isName(name)) {
            throw new IllegalArgumentException(
                    "A segment's name has 1 to 100 lower-case letters, digits and hyphens, unlike \"" + name + "\"");
        }
        return name;
    }

    static void checkOffset(long offset) {
        if (offset < 0) {
            throw new IllegalArgumentException("An offset can't be negative, but is " + offset);
        }
    }

    static EOFException endsEarly(String location, long offset, int length) {
        return new EOFException(location + " ends before the " + length + " bytes at offset " + offset);
    }

    static IOException closed(String what) {
        return new IOException(what + " is closed");
    }

    /** Applies the action to every item, even after a failure, and then throws the first. */
    static <T> void forAll(Iterable<T> items, Action<T> action) throws IOException {
        IOException first = null;
        for (T item : items) {
            try {
                action.apply(item);
            } catch (IOException e) {
                if (first == null) {
                    first = e;
                } else if (!e.equals(first)) {
                    first.addSuppressed(e);
                }
            }
        }
        if (first != null) {
            throw first;
        }
    }

    /** Cleans up after a failure, which stays the one to report. */
    static void cleanUp(Throwable failure, Closeable cleaning) {
        try {
            cleaning.close();
        } catch (IOException | RuntimeException e) {
            if (!e.equals(failure)) {
                failure.addSuppressed(e);
            }
        }
    }

    interface Action<T> {
        void apply(T item) throws IOException;
    }
}
