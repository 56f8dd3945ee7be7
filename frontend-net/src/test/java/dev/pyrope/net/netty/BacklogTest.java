package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;

import io.netty.buffer.Unpooled;
import java.util.Random;
import java.util.function.LongUnaryOperator;
import org.junit.jupiter.api.Test;

class BacklogTest {
    private static final int SIZE = 32 << 20;

    @Test
    void keepsItsBytesInOrderAndItsArrayInProportion() {
        long seed = Long.getLong("seed", System.nanoTime());
        System.out.println("BacklogTest seed " + seed);
        Random random = new Random(seed);
        byte[] stream = new byte[1 << 20];
        random.nextBytes(stream);
        Backlog backlog = new Backlog();
        int consumed = 0;
        for (int appended = 0; appended < stream.length; ) {
            int length = Math.min(1 + random.nextInt(2000), stream.length - appended);
            backlog.append(Unpooled.wrappedBuffer(stream, appended, length), random.nextInt(20_000));
            appended += length;
            if (random.nextInt(4) == 0) {
                int dropped = random.nextInt(backlog.size() + 1);
                backlog.consume(dropped);
                consumed += dropped;
            }
            assertThat(Unpooled.wrappedBuffer(backlog.array(), backlog.from(), backlog.size()))
                    .isEqualTo(Unpooled.wrappedBuffer(stream, consumed, appended - consumed));
            assertThat(backlog.array().length).isLessThanOrEqualTo(Math.max(Backlog.KEPT, 8 * backlog.size()));
        }
    }

    @Test
    void shortLeftoversShareOneArrayAndLongOnesLeaveNone() {
        byte[] read = new byte[Backlog.KEPT + 1];
        Backlog backlog = new Backlog();
        backlog.set(read, 0, 100);
        byte[] first = backlog.array();
        backlog.clear();
        backlog.set(read, 30, 90);
        assertThat(backlog.array()).isSameAs(first);

        backlog.set(read, 0, read.length);
        backlog.clear();
        assertThat(backlog.array()).isEmpty();
    }

    @Test
    void anAnnouncedLengthReservesNothing() {
        Backlog backlog = new Backlog();
        backlog.append(Unpooled.wrappedBuffer(new byte[10]), 512 << 20);
        backlog.append(Unpooled.wrappedBuffer(new byte[10]), 512 << 20);
        assertThat(backlog.array()).hasSize(20);
    }

    @Test
    void oneLargeArgumentArrivesInLinearTimeAndLittleSpace() {
        Backlog backlog = new Backlog();
        assertThat(bytesAllocatedFilling(backlog, size -> SIZE)).isLessThan(4L * SIZE);
        assertThat(backlog.array().length).isLessThan(SIZE + SIZE / 3);
    }

    @Test
    void manyArgumentsArriveInLinearTime() {
        assertThat(bytesAllocatedFilling(new Backlog(), size -> size + 100)).isLessThan(8L * SIZE);
    }

    @SuppressWarnings("ReferenceEquality")
    private static long bytesAllocatedFilling(Backlog backlog, LongUnaryOperator expected) {
        byte[] read = new byte[50_000];
        long allocated = 0;
        while (backlog.size() < SIZE) {
            byte[] before = backlog.array();
            backlog.append(Unpooled.wrappedBuffer(read), expected.applyAsLong(backlog.size()));
            allocated += backlog.array() == before ? 0 : backlog.array().length;
        }
        return allocated;
    }
}
