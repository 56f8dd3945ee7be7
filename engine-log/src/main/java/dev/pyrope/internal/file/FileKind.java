package dev.pyrope.internal.file;

import dev.pyrope.device.Device;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The kinds of file, and the header that each begins with. Numbers in files are little-endian.
 *
 * <pre>
 * | magic (8) | format version (4) | CRC32C of both and of the segment's name (4) |
 * </pre>
 */
public enum FileKind {
    CHECKPOINT("checkpoint-", "PYROPECK"),
    INDEX("index-", "PYROPEIX"),
    LOG("log-", "PYROPELG"),
    OPERATIONS("operations-", "PYROPEOP");

    public static final int HEADER_SIZE = 16;
    public static final int FORMAT = 1;

    private static final int VERSION = 8;
    private static final int CHECKSUM = 12;
    private static final int DIGITS = 16;

    private final String prefix;
    private final String magic;

    FileKind(String prefix, String magic) {
        this.prefix = prefix;
        this.magic = magic;
    }

    /** The kind that a segment's name is of, or null if it is none of a store's. */
    public static @Nullable FileKind of(String segment) {
        return Arrays.stream(values())
                .filter(kind -> kind.names(segment))
                .findAny()
                .orElse(null);
    }

    /** A segment's name. Names of one kind sort as their numbers do. */
    public String name(long number) {
        return prefix + HexFormat.of().toHexDigits(number);
    }

    /** Whether a segment's name is one of this kind, or begins like one. */
    public boolean names(String segment) {
        return segment.startsWith(prefix) && segment.substring(prefix.length()).matches("[0-7][0-9a-f]{15}(-.*)?");
    }

    /** The number in a name of this kind. */
    public long number(String segment) {
        return Long.parseLong(segment, prefix.length(), prefix.length() + DIGITS, 16);
    }

    public ByteBuffer header(String segment) {
        ByteBuffer header = ByteBuffer.allocate(HEADER_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        header.put(magicBytes()).putInt(FORMAT);
        return header.putInt(checksum(header, segment)).flip();
    }

    /**
     * Reads and checks a segment's header.
     *
     * @throws DamageException if it is torn or damaged; any other exception, such as for a newer format, is final
     */
    public void checkHeader(Device device, String segment) throws IOException {
        ByteBuffer header = ByteBuffer.allocate(HEADER_SIZE).order(ByteOrder.LITTLE_ENDIAN);
        try {
            device.read(segment, 0, header);
        } catch (EOFException e) {
            throw new DamageException(device, segment, 0, "it is shorter than a header");
        }
        if (!Arrays.equals(header.array(), 0, VERSION, magicBytes(), 0, VERSION)) {
            throw new DamageException(device, segment, 0, "it does not begin with " + magic);
        }
        int version = header.getInt(VERSION);
        String format = "format version " + Integer.toUnsignedString(version);
        if (header.getInt(CHECKSUM) != checksum(header, segment)) {
            String claim = version == FORMAT ? "" : ", and claims the unknown or newer " + format;
            throw new DamageException(device, segment, 0, "its header fails its checksum" + claim);
        }
        if (version != FORMAT) {
            throw new IOException(device.locate(segment) + " has the newer " + format + ", and this release reads only "
                    + FORMAT + ". Open it with a newer release.");
        }
    }

    private byte[] magicBytes() {
        return magic.getBytes(StandardCharsets.US_ASCII);
    }

    private static int checksum(ByteBuffer header, String segment) {
        CRC32C crc = new CRC32C();
        crc.update(header.slice(0, CHECKSUM));
        crc.update(segment.getBytes(StandardCharsets.US_ASCII));
        return (int) crc.getValue();
    }
}
