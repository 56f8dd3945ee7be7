package dev.pyrope.internal.memory;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import org.junit.jupiter.api.Test;

class BudgetTest {
    private final Budget budget = new Budget(1000, 100, 50);

    @Test
    void eachPriorityReachesFurtherThanTheLast() {
        assertThat(budget.tryPromise(200)).isTrue();
        assertThat(Arrays.stream(Priority.values()).map(budget::available))
                .containsExactly(650L, 750L, 950L, 1000L, Long.MAX_VALUE);
    }

    @Test
    void promisedRoomIsKeptFromOthersUntilThePromiseEnds() {
        assertThat(budget.tryPromise(800)).isTrue();
        assertThat(budget.tryPromise(51)).isFalse();
        assertThat(budget.tryAllocate(51, Priority.ORDINARY)).isZero();
        budget.endPromise(800);
        long address = budget.tryAllocate(850, Priority.ORDINARY);
        assertThat(address).isNotZero();
        assertThat(budget.used()).isEqualTo(850);
        budget.free(address, 850);
        assertThat(budget.used()).isZero();
    }

    @Test
    void whatTheSystemRefusesIsNotCharged() {
        Budget vast = new Budget(1L << 61, 0, 0);
        assertThat(vast.tryAllocateRegion(1L << 60, Priority.ORDINARY)).isNull();
        assertThat(vast.used()).isZero();
    }
}
