package dev.pyrope.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SizeClassTest {
    @Test
    void roundingKeepsAlignmentAndWastesAtMostASixteenth() {
        assertThat(IntStream.rangeClosed(1, SizeClass.LARGEST)).allMatch(size -> {
            int slot = SizeClass.roundUp(size);
            return slot >= size
                    && slot % 8 == 0
                    && slot - size < Math.max(8, size / 16.0)
                    && Header.slotSize(Header.free(slot)) == slot;
        });
    }

    @Test
    void eachSlotSizeHasANumberOfItsOwn() {
        int[] numbers = IntStream.rangeClosed(1, SizeClass.LARGEST)
                .map(SizeClass::roundUp)
                .distinct()
                .map(SizeClass::of)
                .toArray();
        assertThat(numbers).isEqualTo(IntStream.range(1, SizeClass.COUNT).toArray());
    }
}
