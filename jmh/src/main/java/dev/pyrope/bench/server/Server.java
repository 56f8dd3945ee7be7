package dev.pyrope.bench.server;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A server's command, and its name in the results. */
record Server(String name, List<String> command) {
    static Server pyrope() {
        return launcher("server");
    }

    static Server pyropeMemcached() {
        return launcher("memcached");
    }

    /** As root it needs a user to be named. */
    static Server memcached() throws IOException {
        String program = Linux.find("memcached", "memcached").toString();
        return new Server("memcached", List.of(program, "-u", System.getProperty("user.name")));
    }

    private static Server launcher(String command) {
        Path launcher = Path.of(System.getProperty("pyrope.home", ""), "bin", "pyrope");
        return new Server("Pyrope", List.of(launcher.toAbsolutePath().toString(), command));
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
