package dev.pyrope.internal.file;

import dev.pyrope.device.Device;
import java.io.IOException;

/** A file does not hold what was written to it. */
public final class DamageException extends IOException {
    private static final long serialVersionUID = 1;

    public DamageException(Device device, String segment, long offset, String what) {
        super(device.locate(segment) + " is damaged at offset " + offset + ": " + what);
    }
}
