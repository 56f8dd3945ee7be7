package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The name of a segment of an operation log.
 *
 * @param start the position of its first entry
 * @param attempt how many segments began there before, and were torn before their first entry was whole
 */
record SegmentName(long id, long start, int attempt) {
    private static final Pattern AFTER_ID = Pattern.compile("-([0-7][0-9a-f]{15})(?:-([1-9][0-9]{0,8}))?");

    /** The segments of one log, oldest first. */
    static List<SegmentName> list(Device device, long id) throws IOException {
        List<SegmentName> names = new ArrayList<>();
        for (String segment : device.segments()) {
            SegmentName name = parse(segment, id);
            if (name != null) {
                names.add(name);
            }
        }
        names.sort(Comparator.comparingLong(SegmentName::start).thenComparingInt(SegmentName::attempt));
        return names;
    }

    /** Null unless the segment is one of this log. */
    static @Nullable SegmentName parse(String segment, long id) {
        String prefix = FileKind.OPERATIONS.name(id);
        if (!segment.startsWith(prefix)) {
            return null;
        }
        Matcher parts = AFTER_ID.matcher(segment.substring(prefix.length()));
        if (!parts.matches()) {
            return null;
        }
        String attempt = parts.group(2);
        return new SegmentName(id, Long.parseLong(parts.group(1), 16), attempt == null ? 0 : Integer.parseInt(attempt));
    }

    SegmentName nextAttempt() {
        return new SegmentName(id, start, attempt + 1);
    }

    @Override
    public String toString() {
        return FileKind.OPERATIONS.name(id) + "-" + HexFormat.of().toHexDigits(start)
                + (attempt == 0 ? "" : "-" + attempt);
    }
}
