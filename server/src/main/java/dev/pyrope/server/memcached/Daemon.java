package dev.pyrope.server.memcached;

import dev.pyrope.server.startup.StartFailure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Carries out {@code -d}. A JVM can't fork, so this one starts another like itself, passes on what that prints, and ends
 * when it is ready or has failed. So the command's status tells whether there is a server.
 */
public final class Daemon {
    private static final String IS_CHILD = "pyrope.daemon";

    /** Sent on the child's standard output. No line of the log holds it. */
    private static final int READY = 0;

    private Daemon() {}

    /** Whether this process should {@link #start} another instead of serving. */
    public static boolean isWanted(CommandLine line) {
        return line.has(FlagTable.DAEMON) && !Boolean.getBoolean(IS_CHILD);
    }

    /** Returns the status to exit with. */
    public static int start(Class<?> main, CommandLine line, PrintStream err)
            throws StartFailure, InterruptedException {
        ProcessBuilder builder = new ProcessBuilder(command(main, line));
        if (line.has(FlagTable.VERBOSE)) {
            builder.redirectError(Redirect.INHERIT);
        } else {
            builder.redirectErrorStream(true);
        }
        try {
            Process child = builder.start();
            child.getOutputStream().close();
            InputStream output = child.getInputStream();
            for (int next = output.read(); next != READY; next = output.read()) {
                if (next < 0) {
                    return Math.max(1, child.waitFor());
                }
                err.write(next);
            }
            return 0;
        } catch (IOException failure) {
            throw FlagTable.DAEMON.failure(String.valueOf(failure.getMessage()));
        }
    }

    /** Lets the process that started this one end, if one waits. */
    static void reportReady() {
        if (Boolean.getBoolean(IS_CHILD)) {
            System.out.write(READY);
            System.out.flush();
        }
    }

    private static List<String> command(Class<?> main, CommandLine line) {
        List<String> command = new ArrayList<>();
        // Either keeps the terminal's hang-up from the child, and the first its interrupt too.
        onPath("setsid").or(() -> onPath("nohup")).ifPresent(command::add);
        command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
        command.addAll(ManagementFactory.getRuntimeMXBean().getInputArguments());
        command.addAll(List.of("-D" + IS_CHILD + "=true", "--enable-native-access=ALL-UNNAMED"));
        command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName(), "memcached"));
        command.addAll(line.arguments());
        return command;
    }

    private static Optional<String> onPath(String program) {
        return Stream.of(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .map(directory -> Path.of(directory, program))
                .filter(file -> file.isAbsolute() && Files.isExecutable(file))
                .map(Path::toString)
                .findFirst();
    }
}
