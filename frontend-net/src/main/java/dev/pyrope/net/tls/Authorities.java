package dev.pyrope.net.tls;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.Certificate;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Finds the certificates that a client's must lead to. */
final class Authorities {
    /** OpenSSL trusts no other file in a directory, so one that was put aside there stays untrusted. */
    private static final Pattern HASHED_NAME = Pattern.compile("[0-9a-f]{8}\\.[0-9]+");

    private Authorities() {}

    static List<Certificate> read(@Nullable Path file, @Nullable Path directory) throws IOException {
        List<Certificate> authorities =
                new ArrayList<>(file == null ? List.of() : PemFile.read(file).certificates());
        if (directory != null) {
            for (Path hashed : hashedFiles(directory)) {
                authorities.addAll(PemFile.read(hashed).certificates());
            }
            if (authorities.isEmpty()) {
                throw new IOException(
                        directory + " holds no certificate under a hashed name; run openssl rehash on it");
            }
        }
        return authorities;
    }

    private static List<Path> hashedFiles(Path directory) throws IOException {
        try (Stream<Path> files = Files.list(directory)) {
            // Deleting an authority leaves its link behind.
            return files.filter(file -> HASHED_NAME
                            .matcher(String.valueOf(file.getFileName()))
                            .matches())
                    .filter(Files::exists)
                    .toList();
        } catch (IOException | UncheckedIOException failure) {
            throw new IOException(
                    "can't read " + directory + ": "
                            + (Files.isDirectory(directory) ? "it can't be listed" : "no such directory"),
                    failure);
        }
    }
}
