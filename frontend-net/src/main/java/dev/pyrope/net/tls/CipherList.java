package dev.pyrope.net.tls;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * OpenSSL's language for choosing the ciphers of TLS 1.2, as in {@code ECDHE+AESGCM:HIGH:!SHA1}. As there, a word that is
 * not known matches nothing. Every group that holds one of the JDK's ciphers is known, so no exclusion is overlooked.
 */
final class CipherList {
    private static final Pattern STANDARD_NAME = Pattern.compile(
            "TLS_(?:(ECDHE|DHE)_)?(RSA|ECDSA|DSS)_WITH_(?:AES_(128|256)_(GCM|CBC)|CHACHA20_POLY1305)_(SHA[0-9]*)");

    /** @param words its names, and the groups that it is in */
    private record Suite(String name, int bits, Set<String> words) {}

    private CipherList() {}

    /**
     * The standard names of the chosen ciphers, the most wanted first.
     *
     * @throws IOException if the list asks for what can't be done
     */
    static List<String> choose(String list, List<String> available) throws IOException {
        List<Suite> allowed = new ArrayList<>(available.stream()
                .map(STANDARD_NAME::matcher)
                .filter(Matcher::matches)
                .map(CipherList::describe)
                .toList());
        List<Suite> chosen = new ArrayList<>();
        for (String rule : list.split("[:,; ]+|(?=@)", -1)) {
            if (rule.equals("@STRENGTH")) {
                chosen.sort(Comparator.comparingInt(Suite::bits).reversed());
            } else if (rule.startsWith("@")) {
                throw new IOException("the JDK has no equal of " + rule + " in a list of ciphers");
            } else if (rule.startsWith("!")) {
                allowed.removeIf(matching(rule.substring(1)));
                chosen.retainAll(allowed);
            } else if (rule.startsWith("-")) {
                chosen.removeIf(matching(rule.substring(1)));
            } else if (rule.startsWith("+")) {
                chosen.sort(Comparator.comparing(matching(rule.substring(1))::test));
            } else {
                allowed.stream()
                        .filter(matching(rule))
                        .filter(suite -> !chosen.contains(suite))
                        .forEachOrdered(chosen::add);
            }
        }
        return chosen.stream().map(Suite::name).toList();
    }

    private static Predicate<Suite> matching(String rule) {
        List<String> wanted = List.of(rule.split("\\+", -1));
        return suite -> suite.words().containsAll(wanted);
    }

    private static Suite describe(Matcher name) {
        String exchange = Objects.requireNonNullElse(name.group(1), "RSA");
        String signature = name.group(2);
        String bits = name.group(3);
        String hash = name.group(5);
        boolean isBlockMode = "CBC".equals(name.group(4));
        String cipher = bits == null ? "CHACHA20-POLY1305" : "AES" + bits + (isBlockMode ? "-" : "-GCM-") + hash;
        String words = String.join(
                " ",
                name.group(),
                exchange.equals("RSA") ? cipher : exchange + "-" + signature + "-" + cipher,
                "ALL DEFAULT HIGH",
                switch (exchange) {
                    case "ECDHE" -> "ECDHE EECDH ECDH kECDHE kEECDH";
                    case "DHE" -> "DHE EDH DH kDHE kEDH";
                    default -> "RSA kRSA";
                },
                signature.equals("RSA") ? "aRSA" : signature + " a" + signature,
                bits == null ? "CHACHA20" : "FIPS AES AES" + bits,
                isBlockMode ? "CBC " + hash : bits == null ? "CHACHA20" : "AESGCM",
                !hash.equals("SHA") ? "TLSv1.2" : exchange.equals("ECDHE") ? "SHA1 TLSv1 TLSv1.0" : "SHA1 SSLv3");
        return new Suite(
                name.group(), bits == null ? 256 : Integer.parseInt(bits), Set.copyOf(List.of(words.split(" ", -1))));
    }
}
