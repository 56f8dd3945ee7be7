package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.FlagTable.AUTH_FILE;
import static dev.pyrope.server.memcached.FlagTable.BACKLOG;
import static dev.pyrope.server.memcached.FlagTable.ENGINE;
import static dev.pyrope.server.memcached.FlagTable.GROWTH_FACTOR;
import static dev.pyrope.server.memcached.FlagTable.IDLE_TIMEOUT;
import static dev.pyrope.server.memcached.FlagTable.LISTEN;
import static dev.pyrope.server.memcached.FlagTable.MAX_ITEM;
import static dev.pyrope.server.memcached.FlagTable.NO_CAS;
import static dev.pyrope.server.memcached.FlagTable.NO_DUMPING;
import static dev.pyrope.server.memcached.FlagTable.NO_EVICTIONS;
import static dev.pyrope.server.memcached.FlagTable.NO_FLUSH;
import static dev.pyrope.server.memcached.FlagTable.PROTOCOL;
import static dev.pyrope.server.memcached.FlagTable.SASL;
import static dev.pyrope.server.memcached.FlagTable.TLS;
import static dev.pyrope.server.memcached.FlagTable.UDP_PORT;
import static dev.pyrope.server.memcached.FlagTable.UNIX_MASK;
import static dev.pyrope.server.memcached.FlagTable.UNIX_SOCKET;

import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.server.startup.StartFailure;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** What the flags mean to the protocol. */
final class ProtocolFlags {
    private static final String SASL_PASSWORDS = "MEMCACHED_SASL_PWDB";

    private ProtocolFlags() {}

    static Settings settings(CommandLine line, Map<String, String> environment) throws StartFailure {
        return new Settings(
                line.get(MAX_ITEM).intValue(),
                dialects(line),
                credentials(line, environment),
                !line.has(NO_FLUSH),
                !line.has(NO_CAS),
                !line.has(NO_DUMPING),
                shown(line));
    }

    /** As in memcached, each way of logging in brings its own protocol. Given both, a client may use either. */
    private static Dialects dialects(CommandLine line) throws StartFailure {
        Dialects asked = line.get(PROTOCOL);
        if (line.has(SASL) == line.has(AUTH_FILE)) {
            return asked;
        }
        if (line.has(SASL) && asked == Dialects.TEXT) {
            throw SASL.failure("SASL is part of the binary protocol; for -B ascii, use -Y");
        }
        if (line.has(AUTH_FILE) && asked == Dialects.BINARY) {
            throw AUTH_FILE.failure("the binary protocol logs in with SASL; add -S");
        }
        return line.has(SASL) ? Dialects.BINARY : Dialects.TEXT;
    }

    private static List<Credential> credentials(CommandLine line, Map<String, String> environment) throws StartFailure {
        if (line.has(AUTH_FILE)) {
            return PasswordFile.read(line.get(AUTH_FILE));
        }
        if (!line.has(SASL)) {
            return List.of();
        }
        String file = environment.getOrDefault(SASL_PASSWORDS, "");
        if (file.isEmpty()) {
            throw SASL.failure("Cyrus SASL's database is not read; name a file of user:password lines with -Y or "
                    + SASL_PASSWORDS);
        }
        return withBareNames(PasswordFile.read(file));
    }

    /** Cyrus SASL adds the host's name to a user's, so a file made for memcached says app@host where clients say app. */
    private static List<Credential> withBareNames(List<Credential> credentials) {
        List<Credential> all = new ArrayList<>(credentials);
        for (Credential credential : credentials) {
            int realm = credential.user().indexOf('@');
            if (realm > 0) {
                all.add(new Credential(credential.user().substring(0, realm), credential.password()));
            }
        }
        return all;
    }

    private static Map<String, String> shown(CommandLine line) {
        boolean isUnix = line.has(UNIX_SOCKET);
        Map<String, String> shown = new LinkedHashMap<>();
        shown.put("tcpport", Integer.toString(isUnix ? 0 : Sockets.tcpPort(line)));
        shown.put("udpport", Integer.toString(isUnix ? 0 : line.get(UDP_PORT)));
        shown.put("inter", line.has(LISTEN) ? String.join(",", line.texts(LISTEN)) : "localhost");
        shown.put("evictions", line.has(NO_EVICTIONS) ? "off" : "on");
        shown.put("domain_socket", isUnix ? line.get(UNIX_SOCKET) : "NULL");
        shown.put("umask", Integer.toOctalString(line.get(UNIX_MASK)));
        if (line.has(GROWTH_FACTOR)) {
            shown.put("growth_factor", String.format(Locale.ROOT, "%.2f", line.get(GROWTH_FACTOR)));
        }
        shown.put("tcp_backlog", line.get(BACKLOG).toString());
        shown.put("idle_timeout", line.get(IDLE_TIMEOUT).toString());
        shown.put("ssl_enabled", line.has(TLS) ? "yes" : "no");
        shown.put("engine", line.get(ENGINE));
        return shown;
    }
}
