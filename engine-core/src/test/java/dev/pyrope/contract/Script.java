package dev.pyrope.contract;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** A modifier made of lambdas, which lists the steps that ran. A step that was not given declines. */
final class Script implements Modifier {
    final List<String> steps = new ArrayList<>();

    private Predicate<Shape> needsInitial = shape -> false;
    private Consumer<MutableValue> initial = value -> {};
    private Predicate<MutableValue> inPlace = value -> false;
    private Predicate<Shape> needsCopy = shape -> false;
    private Consumer<Value> examine = old -> {};
    private BiConsumer<Value, MutableValue> copy = (old, value) -> {};
    private Consumer<Value> after = value -> {};
    private boolean updates;

    Script creates(Consumer<Shape> shaper, Consumer<MutableValue> filler) {
        needsInitial = accepting(shaper);
        initial = filler;
        return this;
    }

    Script updates(Consumer<MutableValue> updater) {
        inPlace = accepting(updater);
        updates = true;
        return this;
    }

    boolean needsMutableRecord() {
        return updates;
    }

    /** Sees the old value in {@code needsCopy}. */
    Script examines(Consumer<Value> examiner) {
        examine = examiner;
        return this;
    }

    Script copies(Consumer<Shape> shaper, BiConsumer<Value, MutableValue> filler) {
        needsCopy = accepting(shaper);
        copy = filler;
        return this;
    }

    Script then(Consumer<Value> observer) {
        after = observer;
        return this;
    }

    /** The steps that may run at most once. */
    List<String> finalSteps() {
        return steps.stream()
                .filter(List.of("initial", "copy", "after")::contains)
                .toList();
    }

    @Override
    public boolean needsInitial(Shape shape) {
        steps.add("needsInitial");
        return needsInitial.test(shape);
    }

    @Override
    public void initial(MutableValue value) {
        steps.add("initial");
        initial.accept(value);
    }

    @Override
    public boolean inPlace(MutableValue value) {
        steps.add("inPlace");
        return inPlace.test(value);
    }

    @Override
    public boolean needsCopy(Value old, Shape shape) {
        steps.add("needsCopy");
        examine.accept(old);
        return needsCopy.test(shape);
    }

    @Override
    public void copy(Value old, MutableValue value) {
        steps.add("copy");
        copy.accept(old, value);
    }

    @Override
    public void after(Value value) {
        steps.add("after");
        after.accept(value);
    }

    private static <T> Predicate<T> accepting(Consumer<T> action) {
        return argument -> {
            action.accept(argument);
            return true;
        };
    }
}
