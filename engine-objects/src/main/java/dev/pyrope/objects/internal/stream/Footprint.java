package dev.pyrope.objects.internal.stream;

import org.jspecify.annotations.Nullable;

/** The heap bytes of one part of a stream. They count for the parts around it too, so the total is always at hand. */
final class Footprint {
    static final int ARRAY = 24;

    /** A node of a {@link java.util.TreeMap}. */
    static final int NODE = 40;

    static final int ID = 32;

    private final @Nullable Footprint whole;
    private long bytes;

    Footprint(@Nullable Footprint whole, long bytes) {
        this.whole = whole;
        add(bytes);
    }

    long bytes() {
        return bytes;
    }

    void add(long change) {
        for (Footprint part = this; part != null; part = part.whole) {
            part.bytes += change;
        }
    }

    void release() {
        add(-bytes);
    }
}
