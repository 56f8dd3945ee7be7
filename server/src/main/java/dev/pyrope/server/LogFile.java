package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.server.startup.StartFailure;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;

/** Opens the file for each write, so that the log can be rotated by renaming it, with no signal. */
final class LogFile extends OutputStream {
    private final File file;

    private LogFile(File file) {
        this.file = file;
    }

    /** Makes the file if there is none. */
    static PrintStream open(Path path) throws StartFailure {
        LogFile log = new LogFile(path.toFile());
        try {
            log.write(new byte[0]);
        } catch (IOException failure) {
            throw new StartFailure("can't open the logfile " + failure.getMessage());
        }
        return new PrintStream(log, true, UTF_8);
    }

    @Override
    public void write(int value) throws IOException {
        write(new byte[] {(byte) value});
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        // Unlike a channel, this stream works on a thread that has been interrupted.
        try (OutputStream out = new FileOutputStream(file, /* append= */ true)) {
            out.write(bytes, offset, length);
        }
    }
}
