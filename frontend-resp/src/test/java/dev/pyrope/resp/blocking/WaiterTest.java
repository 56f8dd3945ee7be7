package dev.pyrope.resp.blocking;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.blocking.Waiter.Claim;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;

class WaiterTest {
    private final List<String> events = new ArrayList<>();
    private final Waiter waiter = new Waiter("list", false) {};

    @Test
    void aTimeoutDuringAClaimTakesEffectOnItsRelease() {
        waiter.whenOver(() -> events.add("left"));
        CompletableFuture<Boolean> timeout = waiter.end(() -> events.add("timeout"));
        assertThat(timeout).isNotDone();
        assertThat(waiter.end(() -> events.add("unblock"))).isCompletedWithValue(false);
        assertThat(waiter.tryClaim()).isEqualTo(Claim.BUSY);
        assertThat(events).isEmpty();

        waiter.release();
        assertThat(events).containsExactly("left", "timeout");
        assertThat(timeout).isCompletedWithValue(true);
        assertThat(waiter.claim()).isEqualTo(Claim.GONE);
    }

    @Test
    void aTimeoutDuringAClaimThatServesIsForgotten() {
        waiter.release();
        assertThat(waiter.tryClaim()).isEqualTo(Claim.GRANTED);
        CompletableFuture<Boolean> timeout = waiter.end(() -> events.add("timeout"));
        waiter.finish();
        assertThat(timeout).isCompletedWithValue(false);
        assertThat(events).isEmpty();
    }
}
