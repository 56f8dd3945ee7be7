package dev.pyrope.internal.epoch;

import static dev.pyrope.internal.epoch.Model.race;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("lincheck")
class GateLincheckTest {
    @Test
    void anOperationNeverOverlapsTheExclusiveMode() {
        race(Guarded.class, "takeTheStore", "operate");
    }

    @Test
    void twoThatWantTheStoreTakeTurnsWithoutDeadlock() {
        race(Guarded.class, "takeTheStore", "takeTheStoreToo");
    }

    @Test
    void closingWaitsForAnOperationAndLetsNoneInAfterwards() {
        race(Guarded.class, "close", "operate");
    }

    @Test
    void closingRunsOnceAndNeverUnderTheExclusiveMode() {
        race(Guarded.class, "takeTheStore", "closeTwice");
    }

    @Test
    void aListenerRunsOnceHoweverItRacesWithTheReopening() {
        race(Guarded.class, "takeTheStore", "listen");
    }

    @Test
    void aListenerRunsOnceHoweverItRacesWithTheClosing() {
        race(Guarded.class, "close", "listen");
    }

    /** State behind a gate, used as sessions use it. */
    public static final class Guarded extends Model {
        private final Epochs epochs = new Epochs();
        private final Gate gate = new Gate(epochs);
        private final Participant first = epochs.join();
        private final Participant second = epochs.join();
        private final AtomicInteger unanswered = new AtomicInteger();
        private boolean isOperating;
        private boolean isTaken;
        private boolean isFreed;

        public void operate() {
            second.tryEnter();
            if (gate.isOpen() || gate.await(second)) {
                isOperating = true;
                second.pause(); // as when it waits for a lock
                check(!isTaken, "ran during the exclusive mode");
                check(!isFreed, "ran in a closed store");
                isOperating = false;
            }
            second.leave();
        }

        public void takeTheStore() {
            runExclusively(first);
        }

        public void takeTheStoreToo() {
            runExclusively(second);
        }

        public void close() {
            gate.close(this::free);
        }

        public void closeTwice() {
            close();
            close();
        }

        public void listen() {
            unanswered.incrementAndGet();
            gate.listen(unanswered::decrementAndGet);
        }

        @Override
        void checkOutcome() {
            check(unanswered.get() == 0, "a listener did not run exactly once");
        }

        private void runExclusively(Participant participant) {
            participant.tryEnter();
            if (gate.shut(participant)) {
                check(!isTaken && !isOperating, "did not have the store to itself");
                isTaken = true;
                isTaken = false;
                gate.reopen();
                check(!isFreed, "was still inside a closed store");
            }
            participant.leave();
            gate.notifyListeners();
        }

        private void free() {
            check(!isFreed && !isOperating, "closed twice, or under an operation");
            isFreed = true;
        }
    }
}
