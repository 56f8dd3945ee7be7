package dev.pyrope.internal.epoch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class StateMachineTest {
    private enum Phase {
        REST,
        FIRST,
        SECOND
    }

    private final Epochs epochs = new Epochs();
    private final Participant operation = epochs.join();
    private final List<Phase> worked = new ArrayList<>();
    private final StateMachine<Phase> machine = new StateMachine<>(epochs, Phase.REST) {
        @Override
        protected Progress work(Phase phase) {
            worked.add(phase);
            return enter(phase == Phase.FIRST ? Phase.SECOND : Phase.REST);
        }
    };

    @Test
    void aPhaseDoesNoWorkUntilOperationsOfTheLastHaveEnded() {
        assertThat(operation.tryEnter()).isTrue();
        machine.enter(Phase.FIRST);
        assertThat(machine.doWork()).isEqualTo(Progress.WAITING);
        assertThat(worked).isEmpty();

        operation.refresh();
        assertThat(machine.doWork()).isEqualTo(Progress.WORKED);
        assertThat(machine.doWork()).isEqualTo(Progress.WAITING);
        assertThat(worked).containsExactly(Phase.FIRST);

        operation.leave();
        assertThat(machine.doWork()).isEqualTo(Progress.WORKED);
        assertThat(machine.doWork()).isEqualTo(Progress.IDLE);
        assertThat(worked).containsExactly(Phase.FIRST, Phase.SECOND);
    }

    @Test
    void anOperationThatWaitsHoldsNoPhaseUp() {
        assertThat(operation.tryEnter()).isTrue();
        operation.pause();
        machine.enter(Phase.FIRST);
        machine.doWork();
        machine.doWork();
        assertThat(machine.isAtRest()).isTrue();
    }
}
