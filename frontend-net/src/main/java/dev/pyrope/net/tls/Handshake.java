package dev.pyrope.net.tls;

import java.io.IOException;
import java.security.PublicKey;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import org.jspecify.annotations.Nullable;

/**
 * What a server and its clients may agree on.
 *
 * @param ciphers for TLS 1.2, in OpenSSL's language; empty for the JDK's choice
 * @param cipherSuites for TLS 1.3, standard names between colons; empty for the JDK's choice
 * @param serverChooses whether the server's order of ciphers counts, or the client's
 * @param sessions null if no session may be resumed
 */
public record Handshake(
        Set<Version> versions,
        String ciphers,
        String cipherSuites,
        boolean serverChooses,
        @Nullable Sessions sessions) {
    public Handshake {
        versions = Set.copyOf(versions);
    }

    /** The versions that a JDK allows as it is shipped. */
    public enum Version {
        TLS_1_2("TLSv1.2"),
        TLS_1_3("TLSv1.3");

        private final String label;

        Version(String label) {
            this.label = label;
        }

        @Override
        public String toString() {
            return label;
        }
    }

    /**
     * The sessions that clients may resume.
     *
     * @param capacity how many the server remembers, or 0 for any number. One that its client holds as a ticket takes no place.
     */
    public record Sessions(int capacity, int seconds) {}

    /** This version and those after it, and otherwise the JDK's own choices. */
    public static Handshake from(Version minimum) {
        return new Handshake(EnumSet.range(minimum, Version.TLS_1_3), "", "", true, new Sessions(20_480, 86_400));
    }

    /** Narrows the JDK's defaults for a server that has this key. */
    SSLParameters narrow(SSLParameters defaults, PublicKey key) throws IOException {
        List<String> available = List.of(defaults.getCipherSuites());
        List<String> modern =
                modernSuites(available.stream().filter(Handshake::isModern).toList());
        List<String> older =
                olderSuites(available.stream().filter(name -> !isModern(name)).toList());
        String signature = key.getAlgorithm().startsWith("RSA")
                ? "_RSA_"
                : key.getAlgorithm().equals("DSA") ? "_DSS_" : "_ECDSA_";
        if (!versions.contains(Version.TLS_1_3) && older.stream().noneMatch(name -> name.contains(signature))) {
            throw new IOException("none of the ciphers '" + ciphers + "' works with the certificate's "
                    + key.getAlgorithm() + " key");
        }
        String[] protocols = versions.stream()
                .sorted(Comparator.reverseOrder())
                .map(Version::toString)
                .toArray(String[]::new);
        SSLParameters parameters =
                new SSLParameters(Stream.concat(modern.stream(), older.stream()).toArray(String[]::new), protocols);
        parameters.setUseCipherSuitesOrder(serverChooses);
        return parameters;
    }

    private List<String> modernSuites(List<String> available) throws IOException {
        return cipherSuites.isEmpty()
                ? available
                : atLeastOne(
                        Stream.of(cipherSuites.split(":", -1))
                                .map(String::strip)
                                .filter(available::contains)
                                .distinct()
                                .toList(),
                        cipherSuites,
                        Version.TLS_1_3);
    }

    private List<String> olderSuites(List<String> available) throws IOException {
        return ciphers.isEmpty()
                ? available
                : atLeastOne(CipherList.choose(ciphers, available), ciphers, Version.TLS_1_2);
    }

    private static List<String> atLeastOne(List<String> chosen, String list, Version version) throws IOException {
        if (chosen.isEmpty()) {
            throw new IOException("'" + list + "' leaves no cipher of " + version + " that this JDK allows");
        }
        return chosen;
    }

    /** The suites of TLS 1.3 name no key exchange. */
    private static boolean isModern(String suite) {
        return !suite.contains("_WITH_") && !suite.endsWith("_SCSV");
    }
}
