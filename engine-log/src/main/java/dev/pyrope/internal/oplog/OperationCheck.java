package dev.pyrope.internal.oplog;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What is sound in an operation log that nobody writes.
 *
 * @param end the position up to which it can be replayed
 * @param damage the first in each damaged segment
 */
public record OperationCheck(long id, long end, List<DamageException> damage) {

    /** Verifies every frame from a position on. */
    public static OperationCheck of(Device device, long id, long position) throws IOException {
        List<DamageException> damage = new ArrayList<>();
        long end = verify(device, id, position, damage);
        long reached = end;
        for (SegmentName name : damage.isEmpty() ? List.<SegmentName>of() : SegmentName.list(device, id)) {
            if (name.start() > reached) {
                int known = damage.size();
                reached = verify(device, id, name.start(), damage);
                if (damage.size() == known) {
                    break;
                }
            }
        }
        return new OperationCheck(id, end, List.copyOf(damage));
    }

    /**
     * Makes the log stop where it is sound: deletes the later segments, and begins an empty one there, which makes the rest
     * of the damaged one a dropped tail. Stopped halfway, it leaves the same entries before the same or no damage.
     */
    public void cut(Device device) throws IOException {
        List<SegmentName> names = SegmentName.list(device, id);
        for (int at = names.size() - 1; at >= 0 && names.get(at).start() >= end; at--) {
            device.delete(names.get(at).toString());
        }
        String segment = new SegmentName(id, end, 0).toString();
        try (Device.Appender appender = device.create(segment)) {
            appender.append(FileKind.OPERATIONS.header(segment));
        }
    }

    private static long verify(Device device, long id, long position, List<DamageException> damage) throws IOException {
        OperationReader reader = new OperationReader(device, position, 0, null, bytes -> {});
        try {
            reader.replayLog(id);
        } catch (DamageException e) {
            damage.add(e);
        }
        return reader.position();
    }
}
