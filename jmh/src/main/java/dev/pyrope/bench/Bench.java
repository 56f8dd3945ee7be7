package dev.pyrope.bench;

import dev.pyrope.bench.engine.EngineCommand;
import dev.pyrope.bench.method.Scratch;
import dev.pyrope.bench.server.CollectionsCommand;
import dev.pyrope.bench.server.MemcachedCommand;
import dev.pyrope.bench.server.ServerCommand;
import dev.pyrope.bench.storage.StorageCommand;
import java.io.IOException;
import org.openjdk.jmh.runner.RunnerException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/** The program behind {@code bin/bench}. Results go to standard output, progress and errors to standard error. */
@Command(
        name = "bin/bench",
        description = "Measures Pyrope beside its peers.",
        subcommands = {
            EngineCommand.class,
            ServerCommand.class,
            CollectionsCommand.class,
            MemcachedCommand.class,
            StorageCommand.class
        })
public final class Bench implements Runnable {
    @Spec
    @SuppressWarnings("NullAway.Init") // picocli sets it
    CommandSpec command;

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Bench() {}

    public static void main(String[] args) {
        Runtime.getRuntime().addShutdownHook(new Thread(Bench::cleanUp));
        System.exit(commandLine().execute(args));
    }

    /** Reached only when no subcommand was given. */
    @Override
    public void run() {
        throw new ParameterException(
                command.commandLine(), "name a benchmark: engine, server, collections, memcached or storage");
    }

    static CommandLine commandLine() {
        return new CommandLine(new Bench())
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((e, args) -> fail(e.getCommandLine(), e, ExitCode.USAGE))
                .setExecutionExceptionHandler((e, command, parsed) -> {
                    if (e instanceof IOException || e instanceof RunnerException) {
                        return fail(command, e, ExitCode.SOFTWARE);
                    }
                    throw e;
                });
    }

    /** A signal must not leave a server, a JMH fork or gigabytes of files behind. */
    private static void cleanUp() {
        ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly);
        ProcessHandle.current().children().forEach(child -> child.onExit().join());
        Scratch.closeAll();
    }

    private static int fail(CommandLine command, Exception cause, int status) {
        command.getErr().println("bench: " + String.valueOf(cause.getMessage()).replaceAll("\\R", " "));
        return status;
    }
}
