package dev.pyrope.internal.epoch;

import static dev.pyrope.internal.epoch.Model.race;

import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("lincheck")
class EpochsLincheckTest {
    @Test
    void nothingIsFreedUnderAParticipantThatJoinsMeanwhile() {
        race(Pages.class, "replace", "joinAndRead");
    }

    @Test
    void nothingIsFreedUnderAParticipantThatRefreshesOrResumesAndAPausedOneHoldsNothingUp() {
        race(Pages.class, "replace", "readAndPause");
    }

    @Test
    void aParticipantThatKeepsRefreshingHoldsNothingUp() {
        race(Pages.class, "replace", "refreshUntilFreed");
    }

    @Test
    void aParticipantBelongsToOneThreadAtATime() {
        race(Pages.class, "borrow", "borrow");
    }

    /** A page that is swapped for another and freed in the next phase, as the log and the index do it. */
    public static final class Pages extends Model {
        private final Epochs epochs = new Epochs();
        private final Participant reader = epochs.join();
        private final Replacement replacement = new Replacement();
        private volatile int current;
        private volatile int freed = -1;
        private boolean isBorrowed;

        public void replace() {
            current = 1;
            replacement.enter(Phase.FREE);
            while (replacement.doWork() == Progress.WAITING) {
                Thread.onSpinWait();
            }
            check(freed == 0 && replacement.isAtRest(), "the task did not finish");
        }

        public void joinAndRead() {
            Participant newcomer = epochs.join();
            check(newcomer.tryEnter(), "a new participant was refused");
            read();
            newcomer.retire();
        }

        public void readAndPause() {
            reader.tryEnter();
            reader.refresh();
            read();
            reader.pause();
            reader.resume();
            read();
            reader.pause();
        }

        public void refreshUntilFreed() {
            reader.tryEnter();
            while (freed < 0) {
                reader.refresh();
            }
        }

        public void borrow() {
            if (reader.tryEnter()) {
                check(!isBorrowed, "two threads entered");
                isBorrowed = true;
                reader.pause();
                reader.stepOutside();
                reader.resume();
                isBorrowed = false;
                reader.leave();
            }
        }

        private void read() {
            int page = current;
            check(page != freed, "a page was freed while in use");
        }

        private enum Phase {
            REST,
            FREE
        }

        private final class Replacement extends StateMachine<Phase> {
            Replacement() {
                super(epochs, Phase.REST);
            }

            @Override
            protected Progress work(Phase phase) {
                freed = 0;
                return enter(Phase.REST);
            }
        }
    }
}
