package dev.pyrope.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class OutputTest {
    @Test
    void growsAndReturnsToItsFirstArray() {
        Output output = new Output(2);
        byte[] first = output.array();
        output.write((byte) 1);
        output.write(new byte[] {2, 3, 4});
        assertThat(contents(output)).containsExactly(1, 2, 3, 4);

        output.reset(10);
        assertThat(output.array()).isSameAs(first);
        assertThat(output.position()).isZero();
    }

    @Test
    void isFullFromTheGivenPosition() {
        Output output = new Output();
        output.reset(2);
        output.write((byte) 1);
        assertThat(output.isFull()).isFalse();
        output.write((byte) 2);
        assertThat(output.isFull()).isTrue();
    }

    @Test
    void takesALargeReplyWithoutCopyingAndLeavesItsSourceUsable() {
        Output reply = new Output(2);
        reply.write(new byte[] {1, 2, 3, 4});
        byte[] grown = reply.array();
        Output output = new Output(2);

        output.takeFrom(reply);
        assertThat(output.array()).isSameAs(grown);
        reply.write(new byte[] {5, 6, 7});
        output.takeFrom(reply);

        assertThat(contents(output)).containsExactly(1, 2, 3, 4, 5, 6, 7);
        assertThat(reply.position()).isZero();
    }

    @Test
    void isUnchangedByAReplyThatNoArrayCanHold() {
        Output output = new Output();
        output.write((byte) 1);
        assertThatThrownBy(() -> output.ensure(Integer.MAX_VALUE)).isInstanceOf(OutOfMemoryError.class);
        assertThat(contents(output)).containsExactly(1);
    }

    private static byte[] contents(Output output) {
        return Arrays.copyOf(output.array(), output.position());
    }
}
