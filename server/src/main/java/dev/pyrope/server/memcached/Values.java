package dev.pyrope.server.memcached;

import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.net.tls.TlsSettings.ClientCertificate;
import dev.pyrope.server.startup.Syntax;
import java.util.List;
import java.util.Locale;

/** The ways of writing a value that are memcached's own. */
final class Values {
    static final Syntax<String> NONE = text("");

    private Values() {}

    static Syntax<String> text(String placeholder) {
        return Syntax.word(placeholder, text -> text);
    }

    /** An empty path would be the working directory, and usually comes from a variable that was not set. */
    static Syntax<String> path() {
        return Syntax.path().requiring(path -> !path.isEmpty(), "argument must not be empty");
    }

    /** A size in bytes, in which a bare number counts megabytes. */
    static Syntax<Long> megabytes() {
        return Syntax.word("MB", text -> Syntax.binarySize().parse().apply(text.matches("[0-9]+") ? text + "m" : text));
    }

    static Syntax<Double> growthFactor() {
        return Syntax.word("FACTOR", text -> text.matches("[0-9]{1,9}(\\.[0-9]*)?") ? Double.parseDouble(text) : 0)
                .requiring(factor -> factor >= 1.01 && factor <= 4, "argument must be a number from 1.01 to 4");
    }

    static Syntax<Dialects> dialects() {
        return Syntax.word("NAME", text -> switch (text) {
            case "auto" -> Dialects.AUTO;
            case "ascii" -> Dialects.TEXT;
            case "binary" -> Dialects.BINARY;
            default -> throw new IllegalArgumentException("argument must be ascii, binary or auto");
        });
    }

    static Syntax<ClientCertificate> verifyMode() {
        return Syntax.word("MODE", text -> switch (text) {
            case "0" -> ClientCertificate.NONE;
            case "1" -> ClientCertificate.OPTIONAL;
            // 3 differs from 2 only in a renegotiation, and there is none.
            case "2", "3" -> ClientCertificate.REQUIRED;
            default -> throw new IllegalArgumentException("argument must be 0, 1, 2 or 3");
        });
    }

    /** The x of TLS 1.x. */
    static Syntax<Integer> tlsVersion() {
        return Syntax.word("VERSION", text -> {
            int minor = List.of("0", "1", "2", "3")
                    .indexOf(text.toLowerCase(Locale.ROOT).replaceFirst("^tlsv1\\.", ""));
            if (minor < 0) {
                throw new IllegalArgumentException("argument must be 2 or tlsv1.2, or 3 or tlsv1.3");
            }
            return minor;
        });
    }
}
