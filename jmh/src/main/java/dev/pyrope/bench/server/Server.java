package dev.pyrope.bench.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A program that takes redis-server's flags, and its name in the results. */
record Server(String name, List<String> command) {
    static Server pyrope() {
        Path launcher = Path.of(System.getProperty("pyrope.home", ""), "bin", "pyrope");
        return new Server("Pyrope", List.of(launcher.toAbsolutePath().toString(), "server"));
    }

    static Server redis() throws IOException {
        return new Server(
                "Redis", List.of(Linux.find("redis-server", "redis-server").toString()));
    }

    Server with(String... flags) {
        return new Server(
                name, Stream.concat(command.stream(), Stream.of(flags)).toList());
    }

    /** It writes nothing until it is asked to SAVE. */
    Server withoutPersistence() {
        return with("--appendonly", "no", "--save", "");
    }

    Server pinnedTo(int core) throws IOException {
        return new Server(name, Linux.pinned(core, command));
    }

    /** A failure that says which server it was. */
    IOException blame(IOException failure) {
        return new IOException(name + ": " + failure.getMessage(), failure);
    }
}
