package dev.pyrope;

import static dev.pyrope.testing.Data.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIndexOutOfBoundsException;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SliceTest {
    @Test
    void aSliceShowsARangeWithoutCopyingIt() {
        byte[] array = bytes("..é..");
        Slice slice = new Slice().wrap(array, 2, 2);

        assertThat(slice.array()).isSameAs(array);
        assertThat(slice).hasToString("é");
        assertThat(slice.toByteArray()).isEqualTo(bytes("é"));
        assertThat(slice.wrap(array)).hasToString("..é..");
        assertThat(new Slice().length()).isZero();
    }

    @ParameterizedTest
    @CsvSource({"-1, 1", "0, -1", "0, 4", "3, 1", "1, 2147483647"})
    void aRangeOutsideTheArrayIsRefusedAndChangesNothing(int offset, int length) {
        Slice slice = Slice.of("before");

        assertThatIndexOutOfBoundsException().isThrownBy(() -> slice.wrap(new byte[3], offset, length));
        assertThat(slice).hasToString("before");
    }
}
