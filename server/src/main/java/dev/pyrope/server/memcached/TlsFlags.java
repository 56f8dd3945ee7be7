package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.FlagTable.TLS;
import static dev.pyrope.server.memcached.FlagTable.TLS_AUTHORITIES;
import static dev.pyrope.server.memcached.FlagTable.TLS_CHAIN;
import static dev.pyrope.server.memcached.FlagTable.TLS_KEY;
import static dev.pyrope.server.memcached.FlagTable.TLS_VERIFY;
import static dev.pyrope.server.memcached.FlagTable.TLS_VERSION;

import dev.pyrope.net.tls.Handshake;
import dev.pyrope.net.tls.TlsContext;
import dev.pyrope.net.tls.TlsSettings;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import dev.pyrope.server.startup.StartFailure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What {@code -Z} and its options mean. */
final class TlsFlags {
    private TlsFlags() {}

    static TlsContext load(CommandLine line) throws StartFailure {
        if (!line.has(TLS_CHAIN)) {
            throw TLS.failure("TLS needs a certificate; give -o ssl_chain_cert=PATH,ssl_key=PATH");
        }
        if (line.get(TLS_VERIFY) != ClientCertificate.NONE && !line.has(TLS_AUTHORITIES)) {
            throw TLS_VERIFY.failure("say whose certificates to accept, with -o ssl_ca_cert=PATH");
        }
        try {
            return TlsContext.load(new TlsSettings(
                    Path.of(line.get(TLS_CHAIN)),
                    Path.of(line.get(line.has(TLS_KEY) ? TLS_KEY : TLS_CHAIN)),
                    line.has(TLS_AUTHORITIES) ? Path.of(line.get(TLS_AUTHORITIES)) : null,
                    line.get(TLS_VERIFY),
                    line.get(TLS_VERSION) == 3 ? Handshake.Version.TLS_1_3 : Handshake.Version.TLS_1_2));
        } catch (IOException failure) {
            throw new StartFailure(failure);
        }
    }

    /** Where the options do less than they seem to. */
    static void warn(CommandLine line, List<String> warnings) {
        if (!line.has(TLS)) {
            if (Stream.of(TLS_CHAIN, TLS_KEY, TLS_AUTHORITIES, TLS_VERIFY, TLS_VERSION)
                    .anyMatch(line::has)) {
                warnings.add("TLS is off, and its options have no effect until -Z is given");
            }
            return;
        }
        if (line.get(TLS_VERSION) < 2) {
            warnings.add("The oldest TLS allowed is 1.2, since the JDK has turned off those before it");
        }
        if (line.has(TLS_AUTHORITIES) && line.get(TLS_VERIFY) == ClientCertificate.NONE) {
            warnings.add("Clients are not asked for a certificate; -o ssl_verify_mode=2 requires one");
        }
    }
}
