package dev.pyrope.bench.server;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.bench.method.Dataset;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.nio.channels.SocketChannel;
import java.util.function.IntSupplier;

/**
 * One connection, with one batch of commands in flight. The right replies are known to the byte, so those that arrive are
 * compared with them in bulk and never parsed.
 */
final class Pipeline {
    private final SelectionKey registration;
    private final SocketChannel channel;
    private final Messages commands;
    private final Messages replies;

    Pipeline(SelectionKey registration, Request request, int depth) {
        this.registration = registration;
        channel = (SocketChannel) registration.channel();
        commands = new Messages(request.beforeCommands, request.command, depth, request.afterCommands);
        replies = new Messages("", request.reply, depth, request.afterReplies);
    }

    /** Starts a batch on the next {@code count} key numbers. */
    void send(int count, IntSupplier numbers) throws IOException {
        commands.rewind(count);
        replies.rewind(count);
        for (int message = 0; message < count; message++) {
            long stamp = Dataset.stamp(numbers.getAsInt());
            commands.stamp(message, stamp);
            replies.stamp(message, stamp);
        }
        write();
    }

    /** Does what the socket is ready for, and returns whether that completed the batch. */
    boolean advance(ByteBuffer scratch) throws IOException {
        if (commands.bytes.hasRemaining()) {
            write();
        }
        if (channel.read(scratch.clear()) < 0) {
            throw new IOException("the server closed a connection");
        }
        ByteBuffer expected = replies.bytes;
        int received = scratch.flip().remaining();
        int difference = scratch.mismatch(expected);
        if (difference >= 0 && difference < received) {
            throw new IOException("expected the reply \"" + excerpt(expected, difference) + "\" but got \""
                    + excerpt(scratch, difference) + "\"");
        }
        expected.position(expected.position() + received);
        return received > 0 && !expected.hasRemaining();
    }

    private void write() throws IOException {
        channel.write(commands.bytes);
        registration.interestOps(SelectionKey.OP_READ | (commands.bytes.hasRemaining() ? SelectionKey.OP_WRITE : 0));
    }

    /** The line, or what the buffer has of it, around a byte that lies {@code offset} past the position. */
    private static String excerpt(ByteBuffer buffer, int offset) {
        String text = ISO_8859_1.decode(buffer.duplicate()).toString();
        int start = text.lastIndexOf('\n', offset - 1) + 1;
        return Connection.excerpt(text.substring(start).lines().findFirst().orElse(""));
    }
}
