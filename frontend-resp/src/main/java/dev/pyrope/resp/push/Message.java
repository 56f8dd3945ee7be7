package dev.pyrope.resp.push;

import dev.pyrope.Slice;
import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.Reply;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * One push, encoded once for all who receive it. An array and a push differ only in their first byte, so one encoding
 * serves both versions of the protocol, and each connection writes that byte itself.
 */
final class Message {
    /** Room for an element's marker, length and line ends. */
    private static final int FRAMING = 32;

    /** A shorter encoding is trimmed to its length, because many of them may wait at once. */
    private static final int TRIMMED = 4 << 10;

    /** The heap that a message takes besides its bytes. */
    private static final int OVERHEAD = 64;

    enum Form {
        /** A push in RESP3, and an array in RESP2. */
        EITHER,
        /** A push, which a RESP2 client is not sent. */
        PUSH_ONLY,
        /** A status, in both versions. */
        LINE
    }

    private final Form form;
    private final byte[] bytes;
    private final int length;
    private final @Nullable Topic topic;

    /** The mailboxes that it is in. */
    private final AtomicInteger holders = new AtomicInteger();

    private Message(Form form, Output encoded, @Nullable Topic topic) {
        this.form = form;
        this.topic = topic;
        length = encoded.position();
        bytes = length < TRIMMED ? Arrays.copyOf(encoded.array(), length) : encoded.array();
    }

    static Message of(Form form, int version, Consumer<Reply> writer) {
        Output output = new Output();
        writer.accept(new Reply(output, version));
        return new Message(form, output, null);
    }

    /** What a topic's subscribers are sent: some words, and then the payload. */
    static Message published(Topic topic, Slice payload, String... words) {
        int capacity = 2 * FRAMING + payload.length();
        for (String word : words) {
            capacity = Math.addExact(capacity, FRAMING + word.length());
        }
        Reply reply = new Reply(new Output(capacity), 2);
        reply.array(words.length + 1);
        for (String word : words) {
            reply.bulk(word);
        }
        reply.bulk(payload);
        return new Message(Form.EITHER, reply.output(), topic);
    }

    int length() {
        return length;
    }

    boolean isFromAnyOf(Set<Topic> topics) {
        return topic != null && topics.contains(topic);
    }

    boolean suits(int version) {
        return version > 2 || form != Form.PUSH_ONLY;
    }

    void write(Output output, int version) {
        output.write(marker(version));
        output.write(bytes, 1, length - 1);
    }

    /** Writes the first byte, and hands the others over uncopied. */
    void lend(Output output, int version, Consumer<ByteBuffer> uncopied) {
        output.write(marker(version));
        uncopied.accept(ByteBuffer.wrap(bytes, 1, length - 1));
    }

    /** Counts a mailbox that takes it, and returns the bytes of heap that this adds. */
    long hold() {
        return Long.BYTES + (holders.getAndIncrement() == 0 ? OVERHEAD + (long) bytes.length : 0);
    }

    /** The reverse of {@link #hold}. */
    long release() {
        return Long.BYTES + (holders.decrementAndGet() == 0 ? OVERHEAD + (long) bytes.length : 0);
    }

    private byte marker(int version) {
        if (form == Form.LINE) {
            return '+';
        }
        return (byte) (version == 2 ? '*' : '>');
    }
}
