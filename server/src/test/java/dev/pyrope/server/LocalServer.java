package dev.pyrope.server;

import dev.pyrope.server.startup.StartFailure;
import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** The whole server on a thread of this JVM, for tests that need no process of their own. It keeps nothing on disk. */
final class LocalServer implements AutoCloseable {
    private final ByteArrayOutputStream log = new ByteArrayOutputStream();
    private final CompletableFuture<Void> ended = new CompletableFuture<>();
    private final Server server;

    /** Returns once the server listens. */
    LocalServer(Path directory, String... flags) throws StartFailure {
        this(List.of(), directory, flags);
    }

    /** The first arguments may name a configuration file. */
    LocalServer(List<String> first, Path directory, String... flags) throws StartFailure {
        List<String> arguments = new ArrayList<>(first);
        arguments.addAll(List.of("--dir", directory.toString(), "--save", ""));
        arguments.addAll(List.of("--bind=127.0.0.1", "--appendonly=no", "--memory=64m", "--io-threads=2"));
        arguments.addAll(List.of(flags));
        server = Server.of(arguments, new PrintStream(log, true, StandardCharsets.UTF_8));
        new Thread(this::run).start();
        CompletableFuture<?> listening = CompletableFuture.supplyAsync(server::endpoint, task -> {
            Thread waiter = new Thread(task);
            waiter.setDaemon(true);
            waiter.start();
        });
        CompletableFuture.anyOf(ended, listening).join();
    }

    String log() {
        return log.toString(StandardCharsets.UTF_8);
    }

    @Override
    public void close() {
        server.shutdown();
        ended.join();
    }

    private void run() {
        try {
            server.run();
            ended.complete(null);
        } catch (StartFailure | InterruptedException | RuntimeException | Error failure) {
            ended.completeExceptionally(failure);
        }
    }
}
