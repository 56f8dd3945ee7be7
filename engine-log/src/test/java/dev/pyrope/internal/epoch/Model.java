package dev.pyrope.internal.epoch;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.ConcurrentHashMap;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Validate;
import org.jetbrains.lincheck.datastructures.verifier.EpsilonVerifier;

/**
 * Shared state whose methods race under Lincheck's model checker, which tries one order of their reads and writes after
 * another. A race fails if it hangs, or if a {@link #check} does. Search longer with {@code -Dinterleavings=N}.
 */
public abstract class Model {
    private String fault;

    /** Runs each of the named methods on a thread of its own. */
    static void race(Class<? extends Model> model, String... methods) {
        List<List<Actor>> threads =
                Arrays.stream(methods).map(name -> List.of(actor(model, name))).toList();
        new ModelCheckingOptions()
                .iterations(0)
                .addCustomScenario(new ExecutionScenario(List.of(), threads, List.of(), null))
                .invocationsPerIteration(Integer.getInteger("interleavings", 500))
                .verifier(EpsilonVerifier.class) // no comparison with serial runs, in which a wait might never end
                // Its steps follow identity hashes, so they could not be replayed.
                .addGuarantee(forClasses(name -> name.startsWith(ConcurrentHashMap.class.getName()))
                        .allMethods()
                        .treatAsAtomic())
                .minimizeFailedScenario(false)
                .check(model);
    }

    /** Makes the checks that need the race to be over. */
    void checkOutcome() {}

    @Validate
    public final void validate() {
        checkOutcome();
        if (fault != null) {
            throw new AssertionError(fault);
        }
    }

    /** Does not throw, because Lincheck takes a method's exception for its result. */
    final void check(boolean condition, String otherwise) {
        if (!condition) {
            fault = otherwise;
        }
    }

    private static Actor actor(Class<?> model, String method) {
        try {
            return new Actor(model.getMethod(method), List.of());
        } catch (NoSuchMethodException e) {
            throw new IllegalArgumentException(e);
        }
    }
}
