package dev.pyrope.resp.rdb;

import dev.pyrope.Slice;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;

/**
 * Function libraries as FUNCTION DUMP gives them and FUNCTION RESTORE takes them. It ends as a {@link Payload} does.
 *
 * <pre>
 * for each library: 0xf5 | its source, as a string
 * version of the format (2) | {@link Crc64} of all before (8)
 * </pre>
 */
public final class FunctionPayload {
    private static final int LIBRARY = 0xf5;

    private FunctionPayload() {}

    /** Throws an {@link RdbException} if the sources are too large. */
    public static Slice of(List<byte[]> sources, boolean compress) {
        RdbOutput output = new RdbOutput(compress);
        for (byte[] source : sources) {
            output.putByte(LIBRARY);
            output.putString(Slice.of(source));
        }
        return Payload.seal(output, RdbType.version(LIBRARY));
    }

    /**
     * Gives the action each source of a payload that {@linkplain Payload#isIntact is intact}, or throws an
     * {@link RdbException}.
     *
     * @param beforeExpanding see {@link RdbInput#RdbInput(Slice, LongConsumer)}
     */
    public static void forEach(Slice payload, LongConsumer beforeExpanding, Consumer<byte[]> action) {
        RdbInput input = Payload.body(payload, beforeExpanding);
        while (input.remaining() > 0) {
            RdbException.check(input.getByte() == LIBRARY, "given type is not a function");
            action.accept(input.getString().toByteArray());
        }
    }
}
