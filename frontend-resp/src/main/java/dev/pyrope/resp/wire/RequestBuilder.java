package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.net.Output;
import java.nio.ByteBuffer;

/** Gathers the arguments of a request that is made in this process. Reusable. */
public final class RequestBuilder {
    private final Output bytes = new Output(4096);
    private final Arguments arguments = new Arguments(64);

    /** Starts the next request, and lets go of a large one's arrays. */
    public void clear() {
        bytes.reset(Integer.MAX_VALUE);
        arguments.reset(bytes.array());
    }

    public void add(byte[] array, int offset, int length) {
        bytes.write(array, offset, length);
        note(length);
    }

    /** Adds text with one byte for each character. */
    public void add(String text) {
        add(text.getBytes(ISO_8859_1), 0, text.length());
    }

    /** Takes the buffer's remaining bytes. */
    public void add(ByteBuffer buffer) {
        int length = buffer.remaining();
        buffer.get(bytes.ensure(length), bytes.position(), length);
        bytes.position(bytes.position() + length);
        note(length);
    }

    /** Points the view at the arguments so far. */
    public Request aim(Request view) {
        return view.aim(arguments);
    }

    private void note(int length) {
        arguments.moveTo(bytes.array());
        arguments.add(bytes.position() - length, length);
    }
}
