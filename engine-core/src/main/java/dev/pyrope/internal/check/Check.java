package dev.pyrope.internal.check;

import dev.pyrope.device.Device;
import dev.pyrope.internal.file.DamageException;
import dev.pyrope.internal.file.FileKind;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;

/** What {@code pyrope check} does. */
public final class Check {
    private static final int DAMAGED = 1;
    private static final int NOT_CHECKED = 2;

    private Check() {}

    /** Prints a report, and returns the exit status: 0 if sound or repaired, 1 if damaged, 2 if it could not be checked. */
    public static int run(Path directory, boolean repair, PrintStream out) {
        if (!Files.isDirectory(directory)) {
            out.println(directory + " is not a directory.");
            return NOT_CHECKED;
        }
        try (Device device = Device.files(directory)) {
            for (String segment : device.segments()) {
                for (FileKind kind : FileKind.values()) {
                    if (kind.names(segment)) {
                        kind.checkHeader(device, segment);
                    }
                }
            }
            out.println("Only the files' headers could be checked.");
            return NOT_CHECKED;
        } catch (IOException e) {
            out.println(e.getMessage());
            return e instanceof DamageException ? DAMAGED : NOT_CHECKED;
        }
    }
}
