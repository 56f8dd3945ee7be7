package dev.pyrope.server;

import dev.pyrope.net.tls.Handshake;
import dev.pyrope.net.tls.Handshake.Version;
import dev.pyrope.net.tls.TlsContext;
import dev.pyrope.net.tls.TlsSettings;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import dev.pyrope.server.startup.Syntax;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of {@link Options} that set up TLS, and what they mean. As in Redis, they are judged only once it has a port. */
final class TlsOptions {
    private static final List<Option<?>> ROWS = new ArrayList<>();

    /** What OpenSSL makes of a timeout of 0, which to the JDK would mean for ever. */
    private static final int SESSION_SECONDS_FOR_ZERO = 7200;

    static final Option<Integer> PORT =
            row("tls-port", Syntax.integer("PORT", 0, 65535), "0", "The TCP port for TLS; 0 for none.");
    private static final Option<String> CERT_FILE =
            row("tls-cert-file", Syntax.path(), "", "The server's certificate in PEM, then those that vouch for it.");
    private static final Option<String> KEY_FILE =
            row("tls-key-file", Syntax.path(), "", "That certificate's private key, in PEM.");
    private static final Option<String> KEY_FILE_PASS =
            row("tls-key-file-pass", text("TEXT"), "", "The key's passphrase, if it has one.");
    private static final Option<String> CA_CERT_FILE =
            row("tls-ca-cert-file", Syntax.path(), "", "The authorities of clients' certificates, in PEM.");
    private static final Option<String> CA_CERT_DIR =
            row("tls-ca-cert-dir", Syntax.path(), "", "A directory of such authorities, prepared by openssl rehash.");
    private static final Option<String> AUTH_CLIENTS = row(
            "tls-auth-clients",
            Syntax.oneOf("CHOICE", List.of("no", "yes", "optional")),
            "yes",
            "Whether a client must show a certificate: yes, no or optional.");
    private static final Option<String> PROTOCOLS =
            row("tls-protocols", text("VERSIONS"), "", "TLSv1.2 or TLSv1.3; '' for both.");
    private static final Option<String> CIPHERS =
            row("tls-ciphers", text("LIST"), "", "The ciphers of TLS 1.2, as OpenSSL lists them; '' for the JDK's.");
    private static final Option<String> CIPHERSUITES =
            row("tls-ciphersuites", text("LIST"), "", "The ciphers of TLS 1.3, between colons; '' for the JDK's.");
    private static final Option<Boolean> PREFER_SERVER_CIPHERS = row(
            "tls-prefer-server-ciphers",
            Syntax.yesOrNo(),
            "no",
            "Whether the server's order of ciphers counts, and not the client's.");
    private static final Option<Boolean> SESSION_CACHING =
            row("tls-session-caching", Syntax.yesOrNo(), "yes", "Whether clients may resume TLS sessions.");
    private static final Option<Integer> SESSION_CACHE_SIZE = row(
            "tls-session-cache-size",
            Syntax.integer("COUNT", 0, Integer.MAX_VALUE),
            "20480",
            "The sessions that the server remembers; 0 for any number.");
    private static final Option<Integer> SESSION_CACHE_TIMEOUT = row(
            "tls-session-cache-timeout",
            Syntax.integer("SECONDS", 0, Integer.MAX_VALUE),
            "300",
            "How long a session may be resumed; 0 for two hours.");
    private static final Option<String> DH_PARAMS_FILE = row(
            "tls-dh-params-file",
            Syntax.path(),
            "",
            "Must be '' while TLS is on, because the JDK chooses its own groups.");

    private TlsOptions() {}

    static List<Option<?>> all() {
        return List.copyOf(ROWS);
    }

    /**
     * Reads the files that the options name.
     *
     * @throws IOException with one plain line, if a file won't do or an option can't be honoured
     */
    static TlsContext load(Configuration configuration) throws IOException {
        if (!configuration.get(DH_PARAMS_FILE).isEmpty()) {
            throw new IOException("the JDK chooses its own Diffie-Hellman groups; leave out " + DH_PARAMS_FILE.name());
        }
        Path chain = needed(CERT_FILE, configuration);
        Path key = needed(KEY_FILE, configuration);
        Path authorities = place(CA_CERT_FILE, configuration);
        Path directory = place(CA_CERT_DIR, configuration);
        ClientCertificate wanted = switch (configuration.get(AUTH_CLIENTS)) {
            case "no" -> ClientCertificate.NONE;
            case "optional" -> ClientCertificate.OPTIONAL;
            default -> ClientCertificate.REQUIRED;
        };
        if (wanted != ClientCertificate.NONE && authorities == null && directory == null) {
            throw new IOException(
                    "clients' certificates need an authority; give tls-ca-cert-file or tls-ca-cert-dir, or set tls-auth-clients to no");
        }
        return TlsContext.load(new TlsSettings(
                chain,
                key,
                configuration.get(KEY_FILE_PASS),
                authorities,
                directory,
                wanted,
                handshake(configuration)));
    }

    private static Handshake handshake(Configuration configuration) throws IOException {
        int seconds = configuration.get(SESSION_CACHE_TIMEOUT);
        Handshake.Sessions sessions = new Handshake.Sessions(
                configuration.get(SESSION_CACHE_SIZE), seconds == 0 ? SESSION_SECONDS_FOR_ZERO : seconds);
        return new Handshake(
                versions(configuration.get(PROTOCOLS)),
                configuration.get(CIPHERS),
                configuration.get(CIPHERSUITES),
                configuration.get(PREFER_SERVER_CIPHERS),
                configuration.get(SESSION_CACHING) ? sessions : null);
    }

    private static Set<Version> versions(String names) throws IOException {
        Set<Version> versions = new HashSet<>();
        for (String name : Syntax.list("").parse().apply(names)) {
            versions.add(Stream.of(Version.values())
                    .filter(version -> version.toString().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> new IOException(
                            PROTOCOLS.name() + " may name TLSv1.2 and TLSv1.3, but not '" + name + "'")));
        }
        return versions.isEmpty() ? Set.of(Version.values()) : versions;
    }

    private static Path needed(Option<String> option, Configuration configuration) throws IOException {
        Path file = place(option, configuration);
        if (file == null) {
            throw new IOException(PORT.name() + " needs a " + option.name());
        }
        return file;
    }

    private static @Nullable Path place(Option<String> option, Configuration configuration) {
        String path = configuration.get(option);
        return path.isEmpty() ? null : configuration.redisDirectory().resolve(path);
    }

    private static Syntax<String> text(String placeholder) {
        return Syntax.word(placeholder, text -> text);
    }

    private static <T> Option<T> row(String name, Syntax<T> syntax, String byDefault, String help) {
        Option<T> option = Option.of(name, syntax, byDefault, Option.Change.ANY, help);
        ROWS.add(option);
        return option;
    }
}
