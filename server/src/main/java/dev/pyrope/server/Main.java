package dev.pyrope.server;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.StorageException;
import dev.pyrope.internal.check.Check;
import dev.pyrope.resp.modules.LoadedModule;
import dev.pyrope.resp.modules.ModuleException;
import dev.pyrope.server.memcached.CommandLine;
import dev.pyrope.server.memcached.Daemon;
import dev.pyrope.server.memcached.MemcachedServer;
import dev.pyrope.server.memcached.Usage;
import dev.pyrope.server.startup.Log;
import dev.pyrope.server.startup.Service;
import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.Version;
import java.io.PrintStream;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The {@code pyrope} command. */
final class Main {
    /** The status of a check that could not be made, as opposed to one that found damage. */
    private static final int NOT_CHECKED = 2;

    private static final String CHECK_USAGE =
            "check takes a data directory, then flags: pyrope check DIR [--repair] [--loadmodule JAR [argument]...]...";

    private final PrintStream out = new PrintStream(System.out, true, UTF_8);
    private final PrintStream err = new PrintStream(System.err, true, UTF_8);
    private final CompletableFuture<Integer> status = new CompletableFuture<>();

    private Main() {}

    public static void main(String[] arguments) {
        Main main = new Main();
        try {
            main.status.complete(main.run(List.of(arguments)));
        } catch (StartFailure | StorageException | ModuleException failure) {
            main.complain(String.valueOf(failure.getMessage()));
        } catch (InterruptedException | RuntimeException | Error failure) {
            failure.printStackTrace(main.err);
        } finally {
            main.status.complete(1);
        }
        System.exit(main.status.join());
    }

    private int run(List<String> arguments) throws StartFailure, InterruptedException {
        if (!arguments.isEmpty() && arguments.get(0).equals("memcached")) {
            return memcached(arguments.subList(1, arguments.size()));
        } else if (arguments.isEmpty() || asks(arguments, "help", "--help", "-h")) {
            out.print(Help.text());
        } else if (asks(arguments, "version", "--version", "-v")) {
            out.println("Pyrope " + Version.number());
        } else if (arguments.get(0).equals("server")) {
            serve(Server.of(arguments.subList(1, arguments.size()), out));
        } else if (arguments.get(0).equals("check")) {
            return check(arguments.subList(1, arguments.size()));
        } else {
            throw new StartFailure("unknown command '" + arguments.get(0)
                    + "'; try 'pyrope server', 'pyrope memcached' or 'pyrope --help'");
        }
        return 0;
    }

    private int memcached(List<String> arguments) throws StartFailure, InterruptedException {
        CommandLine line = CommandLine.parse(arguments);
        if (line.asksForHelp()) {
            out.print(Usage.text());
        } else if (line.asksForVersion()) {
            out.println("Pyrope " + Version.number());
        } else if (Daemon.isWanted(line)) {
            return Daemon.start(Main.class, line, err);
        } else {
            serve(MemcachedServer.of(line, err));
        }
        return 0;
    }

    private void serve(Service server) throws StartFailure, InterruptedException {
        // After a signal the JVM would exit with 128 plus its number. Only halting can choose another status.
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.shutdown();
            // A recovery may be long, and is safe to abandon.
            Runtime.getRuntime().halt(server.hasOpenedStore() ? status.join() : status.getNow(0));
        }));
        server.run();
    }

    private int check(List<String> arguments) {
        List<String> others =
                arguments.stream().filter(word -> !word.equals("--repair")).toList();
        try {
            if (!others.isEmpty() && !Flags.isFlag(others.get(0))) {
                List<Directive> flags = new ArrayList<>(Flags.parse(others.subList(1, others.size())));
                ModuleLines modules = new ModuleLines();
                modules.takeFrom(flags);
                if (flags.isEmpty()) {
                    boolean repairs = others.size() < arguments.size();
                    return Check.run(Path.of(others.get(0)), repairs, LoadedModule.typesOf(modules.load()), out);
                }
            }
            complain(CHECK_USAGE);
        } catch (StartFailure invalid) {
            complain(CHECK_USAGE);
        } catch (InvalidPathException | ModuleException invalid) {
            complain(String.valueOf(invalid.getMessage()));
        }
        return NOT_CHECKED;
    }

    private void complain(String problem) {
        err.println("pyrope: " + Log.oneLine(problem));
    }

    private static boolean asks(List<String> arguments, String command, String flag, String shortFlag) {
        return arguments.get(0).equals(command) || arguments.contains(flag) || arguments.contains(shortFlag);
    }
}
