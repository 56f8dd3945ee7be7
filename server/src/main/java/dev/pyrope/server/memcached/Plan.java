package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.FlagTable.CONNECTIONS;
import static dev.pyrope.server.memcached.FlagTable.DATA_LIMIT;
import static dev.pyrope.server.memcached.FlagTable.DIR;
import static dev.pyrope.server.memcached.FlagTable.ENGINE;
import static dev.pyrope.server.memcached.FlagTable.GROWTH_FACTOR;
import static dev.pyrope.server.memcached.FlagTable.IDLE_TIMEOUT;
import static dev.pyrope.server.memcached.FlagTable.LISTEN;
import static dev.pyrope.server.memcached.FlagTable.MAX_ITEM;
import static dev.pyrope.server.memcached.FlagTable.MEMORY;
import static dev.pyrope.server.memcached.FlagTable.PORT;
import static dev.pyrope.server.memcached.FlagTable.THREADS;
import static dev.pyrope.server.memcached.FlagTable.TLS_VERIFY;
import static dev.pyrope.server.memcached.FlagTable.UDP_PORT;
import static dev.pyrope.server.memcached.FlagTable.UNIX_SOCKET;
import static dev.pyrope.server.memcached.FlagTable.USER;

import dev.pyrope.memcached.Settings;
import dev.pyrope.net.Limits;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.StartFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * What the flags come to, taken together and on this machine. Making it reads the files that they name, and opens nothing
 * else.
 *
 * @param memory in bytes
 * @param warnings what was asked for and is not done, or is unsafe
 */
record Plan(
        Sockets sockets,
        Settings settings,
        long memory,
        int threads,
        int maxConnections,
        long idleSeconds,
        List<String> warnings)
        implements Limits {
    private static final long LEAST_MEMORY = 16L << 20;
    private static final int MOST_THREADS_BY_DEFAULT = 4;
    private static final int KEEP_ALIVE_SECONDS = 300;

    /** Room for the command that goes with the largest item. */
    private static final int COMMAND_BYTES = 128 << 10;

    static Plan of(CommandLine line, Machine machine, String user, Map<String, String> environment)
            throws StartFailure {
        List<String> warnings = new ArrayList<>();
        checkUser(line, user, warnings);
        checkEngine(line);
        long memory = memory(line, machine, warnings);
        int threads = line.has(THREADS) ? line.get(THREADS) : Math.min(machine.cores(), MOST_THREADS_BY_DEFAULT);
        int connections = (int) Math.min(line.get(CONNECTIONS), machine.connectionsAllowed(threads));
        if (connections < line.get(CONNECTIONS)) {
            warnings.add("-c is lowered to " + connections + " to fit the limit on open files (ulimit -n)");
        }
        Sockets sockets = Sockets.of(line);
        Settings settings = ProtocolFlags.settings(line, environment);
        warnOfUnused(line, warnings);
        TlsFlags.warn(line, warnings);
        if (settings.credentials().isEmpty()) {
            warnOfOpenAccess(line, sockets, warnings);
        }
        return new Plan(sockets, settings, memory, threads, connections, line.get(IDLE_TIMEOUT), List.copyOf(warnings));
    }

    @Override
    public long maxInput() {
        return (long) settings.maxItemSize() + COMMAND_BYTES;
    }

    @Override
    public int keepAliveSeconds() {
        return KEEP_ALIVE_SECONDS;
    }

    private static void checkUser(CommandLine line, String user, List<String> warnings) throws StartFailure {
        if (user.equals("root") && !line.has(USER)) {
            warnings.add("Serving as root; name another user with -u, or give -u root if that is meant");
        } else if (user.equals("root") && !line.get(USER).equals("root")) {
            throw USER.failure("a JVM can't change its user; start it as '" + line.get(USER)
                    + "', or through bin/pyrope where setpriv is installed");
        }
    }

    private static void checkEngine(CommandLine line) throws StartFailure {
        if (line.has(DIR) && !line.get(ENGINE).equals("log")) {
            throw DIR.failure("the cuckoo engine keeps nothing on disk; add --engine log");
        }
        if (line.has(DATA_LIMIT) && !line.has(DIR)) {
            throw DATA_LIMIT.failure("it limits what --dir holds; without that, -m is the limit");
        }
    }

    private static long memory(CommandLine line, Machine machine, List<String> warnings) throws StartFailure {
        long memory = Math.max(line.get(MEMORY), LEAST_MEMORY);
        if (memory > line.get(MEMORY)) {
            warnings.add("-m is raised to " + (memory >> 20) + ", the least that an engine needs");
        }
        if (memory > machine.memory()) {
            warnings.add("-m is more than this machine or container has");
        }
        if (line.get(MAX_ITEM) > memory / 2) {
            throw MAX_ITEM.failure("an item may take at most half of the memory; give a smaller -I, or a larger -m");
        }
        return memory;
    }

    private static void warnOfUnused(CommandLine line, List<String> warnings) {
        List<String> unused = new ArrayList<>(line.ignored());
        if (line.has(GROWTH_FACTOR) && line.get(ENGINE).equals("log")) {
            unused.add(GROWTH_FACTOR.name());
        }
        if (line.has(UNIX_SOCKET)) {
            Stream.of(LISTEN, PORT, UDP_PORT).filter(line::has).forEach(flag -> unused.add(flag.name() + " beside -s"));
        }
        if (!unused.isEmpty()) {
            warnings.add("These memcached flags have no effect here: " + String.join(", ", unused));
        }
    }

    private static void warnOfOpenAccess(CommandLine line, Sockets sockets, List<String> warnings) {
        if (Hosts.reachBeyondLoopback(sockets.listeners().tcp())
                || Hosts.reachBeyondLoopback(sockets.udp())
                || (Hosts.reachBeyondLoopback(sockets.tls()) && line.get(TLS_VERIFY) != ClientCertificate.REQUIRED)) {
            warnings.add(
                    "There is no password, so every machine that can reach this one can read and change the items");
        }
        if (Hosts.reachBeyondLoopback(sockets.udp())) {
            warnings.add("UDP answers forged senders, so it can be used to flood others; keep it behind a firewall");
        }
    }
}
