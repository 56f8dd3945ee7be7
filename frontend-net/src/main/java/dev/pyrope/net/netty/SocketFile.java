package dev.pyrope.net.netty;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.System.Logger.Level;
import java.net.ConnectException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.SocketChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.nio.file.attribute.PosixFilePermission;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;

/** The file of a Unix socket. Netty removes it when the listener closes, unless it has been moved. */
final class SocketFile {
    /** Makes a socket listen at a path. */
    interface Binder {
        void bind(Path file) throws IOException;
    }

    private static final System.Logger LOG = System.getLogger(SocketFile.class.getName());

    /** What fits in a socket address on Linux, macOS and the BSDs. */
    private static final int MAX_PATH_BYTES = 103;

    private static final int TYPE_BITS = 0xF000;
    private static final int SOCKET_TYPE = 0xC000;

    private SocketFile() {}

    /**
     * Removes the socket of a process that died, and refuses to go on if anything else is at the path. Netty's native
     * transports would replace whatever is there.
     */
    static void makeWay(Path file) throws IOException {
        if (isTooLong(file)) {
            throw new IOException("the path is longer than " + MAX_PATH_BYTES + " bytes");
        }
        Path directory = file.toAbsolutePath().getParent();
        if (directory != null && !Files.isDirectory(directory)) {
            throw new IOException("there is no directory " + directory);
        }
        if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
            return;
        }
        if (!isSocket(file)) {
            throw new IOException("a file that is not a socket is in the way");
        }
        if (isListening(file)) {
            throw new IOException("another process is listening there");
        }
        Files.delete(file);
    }

    /**
     * Binds where no other user can connect, and moves the file into place once it has its mode. Netty listens as it binds,
     * and a client that got into the queue under the umask's mode would be served. The caller must {@link #remove} the file.
     */
    @SuppressWarnings("UnusedException") // The innermost message is the one that is shown.
    static void bindWithMode(Path file, int mode, Binder binder) throws IOException {
        Path hideout = file.resolveSibling(
                String.format(".%04x", ThreadLocalRandom.current().nextInt(1 << 16)));
        Path hidden = hideout.resolve("s");
        if (isTooLong(hidden)) {
            throw new IOException("the path of its directory is too long");
        }
        try {
            Files.createDirectory(
                    hideout, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } catch (AccessDeniedException denied) {
            // Its own message is only the path.
            throw new IOException("Permission denied");
        }
        try {
            binder.bind(hidden);
            setMode(hidden, mode);
            Files.move(hidden, file);
        } finally {
            remove(hidden);
            remove(hideout);
        }
    }

    static void remove(Path file) {
        try {
            Files.deleteIfExists(file);
        } catch (IOException failure) {
            LOG.log(Level.DEBUG, "Could not remove " + file, failure);
        }
    }

    private static boolean isTooLong(Path file) {
        return file.toString().getBytes(UTF_8).length > MAX_PATH_BYTES;
    }

    private static void setMode(Path file, int mode) throws IOException {
        Set<PosixFilePermission> permissions = EnumSet.noneOf(PosixFilePermission.class);
        // The constants are declared from the highest bit, OWNER_READ, to the lowest.
        int bit = 1 << 8;
        for (PosixFilePermission permission : PosixFilePermission.values()) {
            if ((mode & bit) != 0) {
                permissions.add(permission);
            }
            bit >>= 1;
        }
        Files.setPosixFilePermissions(file, permissions);
    }

    private static boolean isSocket(Path file) throws IOException {
        if (!file.getFileSystem().supportedFileAttributeViews().contains("unix")) {
            return Files.readAttributes(file, BasicFileAttributes.class, LinkOption.NOFOLLOW_LINKS)
                    .isOther();
        }
        int mode = (Integer) Files.getAttribute(file, "unix:mode", LinkOption.NOFOLLOW_LINKS);
        return (mode & TYPE_BITS) == SOCKET_TYPE;
    }

    private static boolean isListening(Path file) throws IOException {
        try (SocketChannel probe = SocketChannel.open(StandardProtocolFamily.UNIX)) {
            // A blocking connect would wait for ever on a listener whose queue is full.
            probe.configureBlocking(false);
            probe.connect(UnixDomainSocketAddress.of(file));
            return true;
        } catch (ConnectException refused) {
            return false;
        }
    }
}
