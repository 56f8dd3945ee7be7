package dev.pyrope.internal.checkpoint;

import dev.pyrope.device.Device;
import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.disk.Frame;
import dev.pyrope.internal.file.Extent;
import dev.pyrope.internal.file.ExtentInput;
import dev.pyrope.internal.file.ExtentWriter;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.internal.keyspace.Counts;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import dev.pyrope.internal.keyspace.KeyspaceTable.Name;
import dev.pyrope.internal.keyspace.KeyspaceTable.Retired;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;

/**
 * The layout of a {@link Checkpoint}'s file: one extent. A number has 8 bytes. A list is its length, in 4, and then its
 * elements; an array of bytes is such a list. A name is an array of UTF-16.
 *
 * <pre>
 * version, time, [secret], operation log's id, its position,
 * page size, paged from, begin, end,
 * [start, end, blob bytes, earliest expiry, segment number, offset, length, stored length, compressed]
 * index's version, its size or 0, its end,
 * [name, id, ever written, keys, expiring keys, bytes], [retired id, log tail], [name of a type], [late effects]
 * </pre>
 */
public final class CheckpointFile {
    private interface ElementWriter<T> {
        void write(T element) throws IOException;
    }

    private interface ElementReader<T> {
        T read() throws IOException;
    }

    private CheckpointFile() {}

    /** Writes and syncs the file, which makes the checkpoint count. After a failure it tries to remove it. */
    public static void write(Device device, Checkpoint checkpoint) throws IOException {
        Appender appender = device.create(checkpoint.segment());
        try (appender) {
            ExtentWriter output = new ExtentWriter(appender, FileKind.CHECKPOINT, checkpoint.segment(), false);
            numbers(output, checkpoint.version(), checkpoint.timeMillis());
            list(output, checkpoint.secrets(), output::putLong);
            numbers(
                    output,
                    checkpoint.operations().id(),
                    checkpoint.operations().position());
            writeLog(output, checkpoint.log());
            Checkpoint.Index index = checkpoint.index() != null ? checkpoint.index() : new Checkpoint.Index(0, 0, 0);
            numbers(output, index.version(), index.size(), index.end());
            list(output, checkpoint.keyspaces().names(), name -> writeName(output, name));
            list(output, checkpoint.keyspaces().retired(), retired -> numbers(output, retired.id(), retired.logTail()));
            list(output, checkpoint.types(), type -> writeText(output, type));
            list(output, checkpoint.lateEffects(), output::putArray);
            output.finish();
        } catch (IOException e) {
            try {
                device.delete(checkpoint.segment());
            } catch (IOException second) {
                e.addSuppressed(second);
            }
            throw e;
        }
    }

    public static Checkpoint read(Device device, String segment) throws IOException {
        ExtentInput input = new ExtentInput(device, FileKind.CHECKPOINT, segment);
        long version = input.getLong();
        long timeMillis = input.getLong();
        List<Long> secrets = list(input, input::getLong);
        Checkpoint.Operations operations = new Checkpoint.Operations(input.getLong(), input.getLong());
        Checkpoint.Log log = readLog(input);
        Checkpoint.Index index = new Checkpoint.Index(input.getLong(), input.getLong(), input.getLong());
        KeyspaceTable keyspaces = new KeyspaceTable(
                list(input, () -> readName(input)),
                list(input, () -> new Retired((int) input.getLong(), input.getLong())));
        List<String> types = list(input, () -> readText(input));
        List<byte[]> lateEffects = list(input, input::getArray);
        return new Checkpoint(
                version,
                timeMillis,
                secrets,
                operations,
                log,
                index.size() == 0 ? null : index,
                keyspaces,
                types,
                lateEffects);
    }

    private static void writeLog(ExtentWriter output, Checkpoint.Log log) throws IOException {
        numbers(output, log.pageSize(), log.pagedFrom(), log.begin(), log.end());
        list(output, log.frames(), frame -> {
            Extent extent = frame.extent();
            numbers(output, frame.start(), frame.end(), frame.blobBytes(), frame.earliestExpiry());
            numbers(output, FileKind.LOG.number(extent.segment()), extent.offset());
            numbers(output, extent.length(), extent.storedLength(), extent.isCompressed() ? 1 : 0);
        });
    }

    private static Checkpoint.Log readLog(ExtentInput input) throws IOException {
        return new Checkpoint.Log(
                (int) input.getLong(),
                input.getLong(),
                input.getLong(),
                input.getLong(),
                list(
                        input,
                        () -> new Frame(
                                input.getLong(),
                                input.getLong(),
                                input.getLong(),
                                input.getLong(),
                                readExtent(input))));
    }

    private static Extent readExtent(ExtentInput input) throws IOException {
        String segment = FileKind.LOG.name(input.getLong()).intern();
        return new Extent(segment, input.getLong(), input.getLong(), input.getLong(), input.getLong() != 0);
    }

    /** Char by char, because a charset would replace half of a surrogate pair. */
    private static void writeText(ExtentWriter output, String text) throws IOException {
        byte[] bytes = new byte[text.length() * Character.BYTES];
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).asCharBuffer().put(text);
        output.putArray(bytes);
    }

    private static String readText(ExtentInput input) throws IOException {
        return ByteBuffer.wrap(input.getArray())
                .order(ByteOrder.LITTLE_ENDIAN)
                .asCharBuffer()
                .toString();
    }

    private static void writeName(ExtentWriter output, Name name) throws IOException {
        writeText(output, name.name());
        Counts counts = name.counts();
        numbers(output, name.id(), name.wasEverWritten() ? 1 : 0, counts.keys(), counts.expiringKeys(), counts.bytes());
    }

    private static Name readName(ExtentInput input) throws IOException {
        return new Name(
                readText(input),
                (int) input.getLong(),
                input.getLong() != 0,
                new Counts(input.getLong(), input.getLong(), input.getLong()));
    }

    private static void numbers(ExtentWriter output, long... numbers) throws IOException {
        for (long number : numbers) {
            output.putLong(number);
        }
    }

    private static <T> void list(ExtentWriter output, List<T> elements, ElementWriter<T> writer) throws IOException {
        output.putInt(elements.size());
        for (T element : elements) {
            writer.write(element);
        }
    }

    private static <T> List<T> list(ExtentInput input, ElementReader<T> reader) throws IOException {
        List<T> elements = new ArrayList<>();
        for (int left = input.getInt(); left > 0; left--) {
            elements.add(reader.read());
        }
        return elements;
    }
}
