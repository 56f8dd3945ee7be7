package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.file.StandardCopyOption.ATOMIC_MOVE;
import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.pyrope.StorageException;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * A few bytes in a file beside the store's, where neither the data limit nor eviction can reach them. The store's lock on
 * the directory covers it. For one thread at a time.
 *
 * <pre>
 * | magic: 8 | state | CRC32C of both: 4 |
 * </pre>
 */
final class StateFile {
    private static final String NAME = "memcached-state";
    private static final byte[] MAGIC = "PYROPEMC".getBytes(US_ASCII);
    private static final int MAX_LENGTH = 4096;

    /** Windows can't open a directory, and logs its entries by itself. */
    private static final boolean SYNCS_DIRECTORIES = File.separatorChar == '/';

    private final Path directory;
    private final Path file;

    StateFile(Path directory) {
        this.directory = directory;
        file = directory.resolve(NAME);
    }

    /** The state, or null if none was ever written. */
    byte @Nullable [] read() {
        try (InputStream input = Files.newInputStream(file)) {
            return unwrap(input.readNBytes(MAX_LENGTH));
        } catch (NoSuchFileException absent) {
            return null;
        } catch (IOException failure) {
            throw failed("read", failure);
        }
    }

    /** A crash leaves the old state or the new one, and only the new one once this has returned. */
    void write(byte[] state) {
        Path draft = directory.resolve(NAME + ".new");
        try {
            Files.deleteIfExists(draft);
            try (FileChannel channel = FileChannel.open(draft, CREATE_NEW, WRITE)) {
                ByteBuffer bytes = ByteBuffer.wrap(wrap(state));
                while (bytes.hasRemaining()) {
                    channel.write(bytes);
                }
                channel.force(true);
            }
            Files.move(draft, file, ATOMIC_MOVE);
            if (SYNCS_DIRECTORIES) {
                try (FileChannel entries = FileChannel.open(directory, READ)) {
                    entries.force(true);
                }
            }
        } catch (IOException failure) {
            throw failed("written", failure);
        }
    }

    private byte[] unwrap(byte[] bytes) {
        int end = bytes.length - Integer.BYTES;
        if (end >= MAGIC.length) {
            byte[] state = Arrays.copyOfRange(bytes, MAGIC.length, end);
            if (Arrays.equals(bytes, wrap(state))) {
                return state;
            }
        }
        throw new StorageException(
                file + " is damaged; delete it to start without it, and then flush_all if the items may be outdated",
                new IOException("wrong magic or checksum"));
    }

    private static byte[] wrap(byte[] state) {
        ByteBuffer bytes =
                ByteBuffer.allocate(MAGIC.length + state.length + Integer.BYTES).order(ByteOrder.LITTLE_ENDIAN);
        bytes.put(MAGIC).put(state);
        CRC32C checksum = new CRC32C();
        checksum.update(bytes.array(), 0, bytes.position());
        return bytes.putInt((int) checksum.getValue()).array();
    }

    private StorageException failed(String deed, IOException failure) {
        return new StorageException(file + " can't be " + deed + ": " + failure, failure);
    }
}
