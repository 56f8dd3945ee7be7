package dev.pyrope.device;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What one tier has of one segment. One thread at a time changes it, and any may ask for its state. A step that fails
 * leaves it in a state from which {@link #discard} removes whatever may be on the device.
 */
final class Copy {
    enum State {
        ABSENT,
        /** May exist, but is not to be read. */
        UNSURE,
        /** Written through: has all that was appended, and is still marked. */
        CURRENT,
        /** Closed, synced and unmarked. */
        WHOLE
    }

    private final TieredSegment segment;
    private final Tier tier;
    private final Device device;
    private volatile State state = State.ABSENT;
    private @Nullable Mark mark;
    private Device.@Nullable Appender appender;
    private long length;

    Copy(TieredSegment segment, Tier tier) {
        this.segment = segment;
        this.tier = tier;
        device = tier.device();
    }

    TieredSegment segment() {
        return segment;
    }

    Device device() {
        return device;
    }

    long length() {
        return length;
    }

    boolean isWhole() {
        return state == State.WHOLE;
    }

    boolean isReadable() {
        State now = state;
        return now == State.WHOLE || now == State.CURRENT;
    }

    boolean isMarked(Mark kind) {
        return mark == kind;
    }

    boolean isOpen() {
        return appender != null;
    }

    /** Takes in a copy that was on the device when it was opened. */
    void found(@Nullable Mark foundMark) throws IOException {
        grow(device.size(segment.name()));
        mark = foundMark;
        state = State.UNSURE;
        if (foundMark == null) {
            declareWhole();
        }
    }

    /** Starts the copy from its first byte, in place of any that is there. */
    void begin(Mark kind) throws IOException {
        discard();
        state = State.UNSURE;
        mark = kind;
        device.create(kind.of(segment.name())).close();
        appender = device.create(segment.name());
        if (kind == Mark.WRITING) {
            state = State.CURRENT;
        }
    }

    void append(ByteBuffer source) throws IOException {
        int count = source.remaining();
        Objects.requireNonNull(appender).append(source);
        grow(count);
    }

    void sync() throws IOException {
        Objects.requireNonNull(appender).sync();
    }

    /** Closes the appender, if it is open, and leaves the mark. */
    void end() throws IOException {
        Device.Appender open = appender;
        appender = null;
        if (open != null) {
            open.close();
        }
    }

    /** For a copy that has every byte and is synced. */
    void declareWhole() throws IOException {
        unmark();
        state = State.WHOLE;
        tier.addWhole(this);
    }

    void discard() throws IOException {
        if (state == State.ABSENT) {
            return;
        }
        state = State.UNSURE;
        tier.removeWhole(this);
        device.delete(segment.name());
        grow(-length);
        unmark();
        state = State.ABSENT;
    }

    private void unmark() throws IOException {
        if (mark != null) {
            device.delete(mark.of(segment.name()));
            mark = null;
        }
    }

    private void grow(long bytes) {
        length += bytes;
        tier.charge(bytes);
    }
}
