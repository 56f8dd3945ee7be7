package dev.pyrope.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class RawMemoryTest {
    private static final int SIZE = 256;

    private final long block = RawMemory.tryAllocate(SIZE);

    @AfterEach
    void free() {
        RawMemory.free(block);
    }

    @Test
    void copiesOfEveryLengthAndAlignmentTouchOnlyTheirRange() {
        byte[] source = new byte[SIZE];
        new SplittableRandom(1).nextBytes(source);
        for (int length = 0; length <= 130; length++) {
            for (int offset = 0; offset < 9; offset++) {
                byte[] expected = new byte[SIZE];
                System.arraycopy(source, 3, expected, offset, length);
                RawMemory.zero(block, SIZE);
                RawMemory.copyFromArray(source, 3, block + offset, length);
                assertThat(contents()).isEqualTo(expected);

                byte[] target = new byte[SIZE];
                RawMemory.copyFromArray(source, 0, block, SIZE);
                RawMemory.copyToArray(block + 3, target, offset, length);
                assertThat(target).isEqualTo(expected);
            }
        }
    }

    @Test
    void aRangeOutsideTheArrayIsRefused() {
        for (int length : new int[] {-1, 4, 20, 100}) {
            byte[] array = new byte[Math.max(0, length - 1)];
            assertThatIndexOutOfBoundsException().isThrownBy(() -> RawMemory.copyFromArray(array, 0, block, length));
            assertThatIndexOutOfBoundsException().isThrownBy(() -> RawMemory.copyToArray(block, array, 0, length));
        }
    }

    @Test
    void atomicOperationsSeeEachOther() {
        RawMemory.putLongRelease(block, 5);
        assertThat(RawMemory.compareAndSetLong(block, 4, 9)).isFalse();
        assertThat(RawMemory.compareAndSetLong(block, 5, 9)).isTrue();
        assertThat(RawMemory.getAndAddLong(block, -2)).isEqualTo(9);
        assertThat(RawMemory.getLongVolatile(block)).isEqualTo(7);
    }

    @Test
    void anAllocationThatTheSystemRefusesReturnsZero() {
        assertThat(RawMemory.tryAllocate(1L << 60)).isZero();
    }

    private byte[] contents() {
        byte[] bytes = new byte[SIZE];
        Arrays.fill(bytes, (byte) -1);
        for (int i = 0; i < SIZE; i++) {
            bytes[i] = RawMemory.getByte(block + i);
        }
        return bytes;
    }
}
