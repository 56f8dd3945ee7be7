package dev.pyrope.internal.file;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.device.Device;
import dev.pyrope.device.Device.Appender;
import dev.pyrope.internal.memory.RawMemory;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ExtentTest {
    private static final String SEGMENT = FileKind.LOG.name(7);

    private final long seed = Long.getLong("seed", new SplittableRandom().nextLong());
    private final SplittableRandom random = new SplittableRandom(seed);
    private final Device device = Device.inMemory();

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anyRangeOfAnyExtentReadsBack(boolean compresses) throws IOException {
        List<byte[]> contents = new ArrayList<>();
        for (int length : new int[] {1, 4095, 4096, 4097, 16 << 10, (16 << 10) + 1, 128 << 10, 700_001}) {
            contents.add(mixed(length));
        }
        List<Extent> extents = write(contents, compresses);
        ExtentReader reader = new ExtentReader(device, random.nextBoolean());
        for (int round = 0; round < 500; round++) {
            int which = random.nextInt(contents.size());
            int from = random.nextInt(contents.get(which).length);
            byte[] part = new byte[random.nextInt(contents.get(which).length - from + 1)];
            reader.read(extents.get(which), from, part);
            assertThat(Arrays.equals(part, 0, part.length, contents.get(which), from, from + part.length))
                    .as("-Dseed=%d", seed)
                    .isTrue();
        }
        Extent last = extents.get(extents.size() - 1);
        assertThat(last.storedLength() < last.length()).isEqualTo(compresses);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void noBitFlipsUnnoticed(boolean compresses) throws IOException {
        Extent extent = write(List.of(mixed(40_000)), compresses).get(0);
        byte[] stored = new byte[(int) extent.end()];
        device.read(SEGMENT, 0, ByteBuffer.wrap(stored));
        for (int round = 0; round < 400; round++) {
            byte[] damaged = stored.clone();
            int at = round < 100 ? stored.length - 1 - round / 4 : random.nextInt(FileKind.HEADER_SIZE, stored.length);
            damaged[at] = (byte) (damaged[at] ^ (1 << random.nextInt(Byte.SIZE)));
            device.delete(SEGMENT);
            try (Appender appender = device.create(SEGMENT)) {
                appender.append(ByteBuffer.wrap(damaged));
            }
            assertThatThrownBy(() -> new ExtentReader(device, true).verify(extent), "-Dseed=%d", seed)
                    .isInstanceOf(DamageException.class)
                    .hasMessageContaining(SEGMENT);
        }
    }

    private List<Extent> write(List<byte[]> contents, boolean compresses) throws IOException {
        List<Extent> extents = new ArrayList<>();
        try (Appender appender = device.create(SEGMENT)) {
            ExtentWriter writer = new ExtentWriter(appender, FileKind.LOG, SEGMENT, compresses);
            for (byte[] bytes : contents) {
                long memory = RawMemory.tryAllocate(bytes.length);
                RawMemory.copyFromArray(bytes, 0, memory, bytes.length);
                writer.put(memory, bytes.length);
                RawMemory.free(memory);
                extents.add(writer.finish());
            }
        }
        return extents;
    }

    /** Noise, then zeros, so that some blocks shrink and some do not. */
    private byte[] mixed(int length) {
        byte[] bytes = new byte[length];
        random.nextBytes(bytes);
        Arrays.fill(bytes, length / 2, length, (byte) 0);
        return bytes;
    }
}
