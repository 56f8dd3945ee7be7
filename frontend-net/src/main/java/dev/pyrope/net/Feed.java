package dev.pyrope.net;

import java.nio.ByteBuffer;
import java.util.function.Consumer;

/** Bytes that a client gets without asking. They stay with their source until the client has room for them. */
@FunctionalInterface
public interface Feed {
    /** About the most that one call should write: what a transport sends in one piece, with room for a last item. */
    int BATCH = 224 << 10;

    /**
     * On the loop, between calls of the handler: writes a batch.
     *
     * @param uncopied sends the output so far, and then a heap buffer whose bytes nobody will change
     * @return whether there is more, and so the feed is to be called again
     */
    boolean write(Output output, Consumer<ByteBuffer> uncopied);
}
