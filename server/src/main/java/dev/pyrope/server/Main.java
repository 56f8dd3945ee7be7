package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;

/** The {@code pyrope} command. */
final class Main {
    private final PrintStream out = new PrintStream(System.out, true, UTF_8);
    private final PrintStream err = new PrintStream(System.err, true, UTF_8);
    private final CountDownLatch stop = new CountDownLatch(1);

    private Main() {}

    public static void main(String[] arguments) {
        Main main = new Main();
        CompletableFuture<Integer> status = new CompletableFuture<>();
        // After a signal the JVM would exit with 128 plus its number. Only halting can choose another status.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            main.stop.countDown();
            Runtime.getRuntime().halt(status.join());
        }));
        try {
            main.run(List.of(arguments));
            status.complete(0);
        } catch (StartFailure failure) {
            main.err.println("pyrope: " + Log.oneLine(String.valueOf(failure.getMessage())));
        } catch (InterruptedException | RuntimeException | Error failure) {
            failure.printStackTrace(main.err);
        } finally {
            status.complete(1);
        }
        System.exit(status.join());
    }

    private void run(List<String> arguments) throws StartFailure, InterruptedException {
        if (arguments.isEmpty() || asks(arguments, "help", "--help", "-h")) {
            out.print(Help.text());
        } else if (asks(arguments, "version", "--version", "-v")) {
            out.println("Pyrope " + Help.version());
        } else if (arguments.get(0).equals("server")) {
            Configuration configuration =
                    Configuration.parse(arguments.subList(1, arguments.size()), Machine.current());
            Log log = new Log(out, () -> configuration.get(Options.LOGLEVEL));
            log.captureLibraries();
            new Server(configuration, log, stop).run();
        } else {
            throw new StartFailure(
                    "unknown command '" + arguments.get(0) + "'; try 'pyrope server' or 'pyrope --help'");
        }
    }

    private static boolean asks(List<String> arguments, String command, String flag, String shortFlag) {
        return arguments.get(0).equals(command) || arguments.contains(flag) || arguments.contains(shortFlag);
    }
}
