package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.Values.NONE;
import static dev.pyrope.server.memcached.Values.path;
import static dev.pyrope.server.memcached.Values.text;
import static dev.pyrope.server.startup.Syntax.binarySize;
import static dev.pyrope.server.startup.Syntax.integer;
import static dev.pyrope.server.startup.Syntax.oneOf;
import static dev.pyrope.server.startup.Syntax.permissions;

import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import dev.pyrope.server.memcached.Flag.Effect;
import dev.pyrope.server.startup.Syntax;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The one table behind the flags, the help and docs/memcached.md. */
final class FlagTable {
    private static final List<Flag<?>> TABLE = new ArrayList<>();

    private static final int MAX = Integer.MAX_VALUE;
    private static final String USE_THE_LOG = "to keep items on disk and over a restart, use --engine log --dir PATH";

    static final Flag<String> LISTEN = used(
            "-l --listen",
            text("ADDRESSES"),
            "",
            "Where to listen: host or host:port, repeated or with commas between. Loopback unless given; 0.0.0.0 for all.");
    static final Flag<Integer> PORT =
            used("-p --port", integer("PORT", 0, 65535), "11211", "The TCP port; 0 for none.");
    static final Flag<Integer> UDP_PORT = used(
            "-U --udp-port",
            integer("PORT", 0, 65535),
            "0",
            "The UDP port; 0 for none. Without -p it is the TCP port too.");
    static final Flag<String> UNIX_SOCKET =
            used("-s --unix-socket", path(), "", "A Unix socket to listen on, instead of the network.");
    static final Flag<Integer> UNIX_MASK = used(
            "-a --unix-mask",
            permissions().requiring(mode -> mode != 0, "nobody could connect"),
            "700",
            "That socket's permissions, in octal.");
    static final Flag<Long> MEMORY = used(
            "-m --memory-limit",
            Values.megabytes(),
            "64",
            "Megabytes for the items and their index, at least 16. 4g works too.");
    static final Flag<String> NO_EVICTIONS =
            used("-M --disable-evictions", NONE, "", "When full, refuse writes instead of evicting.");
    static final Flag<Long> MAX_ITEM = used(
            "-I --max-item-size",
            binarySize().requiring(bytes -> bytes >= 1 << 10 && bytes <= 1 << 30, "argument must be from 1k to 1024m"),
            "1m",
            "The largest item: from 1k to 1024m, and at most half of -m.");
    static final Flag<Double> GROWTH_FACTOR = used(
            "-f --slab-growth-factor",
            Values.growthFactor(),
            "",
            "The ratio between the cuckoo engine's size classes, from 1.01 to 4. The engine's own unless given.");
    static final Flag<String> ENGINE = used(
            "--engine",
            oneOf("NAME", List.of("cuckoo", "log")),
            "cuckoo",
            "cuckoo, or log, which can also keep items on disk.");
    static final Flag<String> DIR =
            used("--dir", path(), "", "The log engine's data directory, which is made if missing.");
    static final Flag<Long> DATA_LIMIT = used(
            "--data-limit",
            Values.megabytes(),
            "",
            "With --dir, megabytes of items past which some are evicted; 0 for no limit. 16 times -m unless given.");
    static final Flag<Integer> THREADS = used(
            "-t --threads",
            integer("COUNT", 1, 256),
            "",
            "Threads that run commands. One a core, up to 4, unless given.");
    static final Flag<Integer> CONNECTIONS =
            used("-c --conn-limit", integer("COUNT", 1, MAX), "1024", "Connections served at once.");
    static final Flag<Integer> BACKLOG =
            used("-b --listen-backlog", integer("COUNT", 0, MAX), "1024", "Connections that may wait to be accepted.");
    static final Flag<Integer> IDLE_TIMEOUT =
            used("idle_timeout", integer("SECONDS", 0, MAX), "0", "Silence before a client is closed; 0 for never.");
    static final Flag<Dialects> PROTOCOL = used("-B --protocol", Values.dialects(), "auto", "ascii, binary or auto.");
    static final Flag<String> NO_CAS = used("-C --disable-cas", NONE, "", "Keep no cas tokens.");
    static final Flag<String> NO_FLUSH = used("-F --disable-flush-all", NONE, "", "Refuse flush_all.");
    static final Flag<String> NO_DUMPING =
            used("-X --disable-dumping", NONE, "", "Refuse the commands that list keys.");
    static final Flag<String> SHUTDOWN =
            used("-A --enable-shutdown", NONE, "", "Let clients stop the server with shutdown.");
    static final Flag<String> AUTH_FILE =
            used("-Y --auth-file", path(), "", "Require a login, from this file of user:password lines.");
    static final Flag<String> SASL = used(
            "-S --enable-sasl",
            NONE,
            "",
            "Require SASL PLAIN, with the passwords of -Y or of the file that MEMCACHED_SASL_PWDB names.");
    static final Flag<String> TLS =
            used("-Z --enable-ssl", NONE, "", "Require TLS, except at addresses written as -l notls:host:port.");
    static final Flag<String> TLS_CHAIN =
            used("ssl_chain_cert", path(), "", "The server's certificate, then those that vouch for it, in PEM.");
    static final Flag<String> TLS_KEY =
            used("ssl_key", path(), "", "Its private key, if that is not in the same file.");
    static final Flag<String> TLS_AUTHORITIES =
            used("ssl_ca_cert", path(), "", "The authorities that vouch for clients, in PEM.");
    static final Flag<ClientCertificate> TLS_VERIFY = used(
            "ssl_verify_mode",
            Values.verifyMode(),
            "0",
            "A client's certificate is 0, not asked for; 1, checked if shown; 2 or 3, required.");
    static final Flag<Integer> TLS_VERSION = used(
            "ssl_min_version",
            Values.tlsVersion(),
            "tlsv1.2",
            "The oldest TLS allowed: tlsv1.2 or tlsv1.3; also 2 or 3.");
    static final Flag<String> DAEMON =
            used("-d --daemon", NONE, "", "Go on in the background, and return once clients can connect.");
    static final Flag<String> PID_FILE =
            used("-P --pidfile", path(), "", "A file that holds the process id while it serves.");
    static final Flag<String> USER = used("-u --user", text("USER"), "", "When started by root, run as this user.");
    static final Flag<String> VERBOSE =
            used("-v --verbose", NONE, "", "Keep logging under -d. With -vv, also log why connections fail.");
    static final Flag<String> HELP = used("-h --help", NONE, "", "Print the flags.");
    static final Flag<String> VERSION = used("-V --version", NONE, "", "Print the version.");

    /** No row, since it stands for the rows that follow it. */
    static final Flag<String> EXTENDED = new Flag<>("-o", "--extended", text("OPTIONS"), "", Effect.USED, "");

    static {
        ignored(text("N"), "-n --slab-min-size", "-R --max-reqs-per-event", "-D", "-N --napi-ids");
        ignored(NONE, "-k --lock-memory", "-L --enable-largepages", "-r --enable-coredumps", "-W --disable-watch");
        ignored(NONE, """
                modern no_modern maxconns_fast no_maxconns_fast hashpower hash_algorithm no_hashexpand tail_repair_time
                slab_reassign no_slab_reassign slab_automove no_slab_automove slab_automove_ratio slab_automove_window
                slab_automove_freeratio slab_sizes slab_chunk_max no_chunked_items lru_crawler no_lru_crawler
                lru_crawler_sleep lru_crawler_tocrawl lru_maintainer no_lru_maintainer hot_lru_pct warm_lru_pct
                hot_max_factor warm_max_factor temporary_ttl track_sizes watcher_logbuf_size worker_logbuf_size
                inline_ascii_resp no_inline_ascii_resp read_buf_mem_limit resp_obj_mem_limit no_drop_privileges
                relaxed_privileges ssl_keyformat ssl_wbuf_size ssl_session_cache ssl_kernel_tls ext_page_size
                ext_wbuf_size ext_threads ext_io_depth ext_item_size ext_item_age ext_low_ttl ext_recache_rate
                ext_compact_under ext_drop_under ext_drop_unread ext_max_sleep ext_max_frag""".split("\\s+"));
        refused("-e --memory-file", path(), "there is no memory file; " + USE_THE_LOG);
        refused("ext_path", NONE, "there is no extstore; " + USE_THE_LOG);
        refused(
                "ssl_ciphers",
                NONE,
                "OpenSSL's lists are not understood; set PYROPE_JAVA_OPTS=-Djdk.tls.server.cipherSuites=NAME,NAME instead");
        refused(
                "drop_privileges",
                NONE,
                "the JVM can't filter its own system calls; have systemd (SystemCallFilter) or a container do that");
        refused("sock_cookie_id", NONE, "sockets can't be marked; have the firewall match the port or the user");
        refused("proxy_config", NONE, "there is no proxy; run memcached's in front of this server");
    }

    private FlagTable() {}

    static Stream<Flag<?>> all() {
        return TABLE.stream();
    }

    static List<Flag<?>> withEffect(Effect effect) {
        return all().filter(flag -> flag.effect() == effect).toList();
    }

    private static <T> Flag<T> used(String names, Syntax<T> syntax, String byDefault, String help) {
        return add(names, syntax, byDefault, Effect.USED, help);
    }

    private static void ignored(Syntax<String> syntax, String... flags) {
        for (String names : flags) {
            add(names, syntax, "", Effect.IGNORED, "");
        }
    }

    private static void refused(String names, Syntax<String> syntax, String advice) {
        add(names, syntax, "", Effect.REFUSED, advice);
    }

    private static <T> Flag<T> add(String names, Syntax<T> syntax, String byDefault, Effect effect, String help) {
        String shortName = names.startsWith("-") && !names.startsWith("--") ? names.substring(0, 2) : "";
        Flag<T> flag =
                new Flag<>(shortName, names.substring(shortName.length()).strip(), syntax, byDefault, effect, help);
        TABLE.add(flag);
        return flag;
    }
}
