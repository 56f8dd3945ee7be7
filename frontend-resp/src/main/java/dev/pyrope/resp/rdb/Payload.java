package dev.pyrope.resp.rdb;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * One value as DUMP gives it and RESTORE takes it. Numbers are little-endian.
 *
 * <pre>
 * {@link RdbType} (1) | value | version of the format (2) | {@link Crc64} of all before (8)
 * </pre>
 */
public final class Payload {
    private static final int VERSION_BYTES = 2;
    private static final int FOOTER = VERSION_BYTES + Long.BYTES;

    private Payload() {}

    /** The key's payload, or null if it is absent. See {@link ValueEncoder#write}. */
    public static @Nullable Slice of(StoreSession session, Slice key, boolean compress) {
        RdbOutput output = new RdbOutput(compress);
        if (!ValueEncoder.write(session, key, output, type -> output.putByte(type.code()))) {
            return null;
        }
        return seal(output, RdbType.version(new RdbInput(output.written()).getByte()));
    }

    /** Whether the version is one that can be read, and the checksum is right. */
    public static boolean isIntact(Slice payload) {
        if (payload.length() < FOOTER) {
            return false;
        }
        RdbInput input = new RdbInput(payload);
        int newest = RdbType.version(input.peek());
        input.skip(payload.length() - FOOTER);
        return input.getUnsigned(VERSION_BYTES) <= newest
                && input.getSigned(Long.BYTES)
                        == Crc64.update(0, payload.array(), payload.offset(), payload.length() - Long.BYTES);
    }

    /**
     * Reads a payload that {@linkplain #isIntact is intact}, or throws an {@link RdbException}.
     *
     * @param beforeExpanding see {@link RdbInput#RdbInput(Slice, LongConsumer)}
     */
    public static ValueDecoder.Decoded decode(Slice payload, LongConsumer beforeExpanding) {
        RdbInput input = body(payload, beforeExpanding);
        return ValueDecoder.read(RdbType.of(input.getByte()), input);
    }

    /** Adds the version and the checksum. */
    static Slice seal(RdbOutput output, int version) {
        output.putLittleEndian(version, VERSION_BYTES);
        output.putLittleEndian(Crc64.update(0, output.written().array(), 0, output.length()), Long.BYTES);
        return output.written();
    }

    /** All but the version and the checksum. */
    static RdbInput body(Slice payload, LongConsumer beforeExpanding) {
        return new RdbInput(
                new Slice().wrap(payload.array(), payload.offset(), payload.length() - FOOTER), beforeExpanding);
    }
}
