package dev.pyrope.bench;

import dev.pyrope.bench.engine.EngineCommand;
import dev.pyrope.bench.server.ServerCommand;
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
        subcommands = {EngineCommand.class, ServerCommand.class})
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
        // A signal must not leave a server or a JMH fork behind.
        Runtime.getRuntime()
                .addShutdownHook(new Thread(
                        () -> ProcessHandle.current().descendants().forEach(ProcessHandle::destroyForcibly)));
        System.exit(commandLine().execute(args));
    }

    /** Reached only when no subcommand was given. */
    @Override
    public void run() {
        throw new ParameterException(command.commandLine(), "name a benchmark: engine or server");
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

    private static int fail(CommandLine command, Exception cause, int status) {
        command.getErr().println("bench: " + String.valueOf(cause.getMessage()).replaceAll("\\R", " "));
        return status;
    }
}
