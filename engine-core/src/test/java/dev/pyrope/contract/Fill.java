package dev.pyrope.contract;

import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Writer;
import java.util.function.Consumer;

/** A writer made of lambdas. */
record Fill(Consumer<Shape> shaper, Consumer<MutableValue> filler) implements Writer {
    @Override
    public void shape(Shape shape) {
        shaper.accept(shape);
    }

    @Override
    public void initial(MutableValue value) {
        filler.accept(value);
    }
}
