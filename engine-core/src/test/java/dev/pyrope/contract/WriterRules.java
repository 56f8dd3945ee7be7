package dev.pyrope.contract;

import static dev.pyrope.testing.Data.MIB;
import static dev.pyrope.testing.Data.bytesAt;
import static dev.pyrope.testing.Data.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.fail;

import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The promises of {@link Writer}. */
abstract class WriterRules extends Rules {
    WriterRules(SessionContract contract) {
        super(contract);
    }

    @Test
    void theShapeStartsEmptyWhateverWasThere() {
        store("old", soon, 9);
        session.upsert(key, new Fill(shape -> {}, value -> {}));
        assertThat(stored()).isEqualTo(new Stored(""));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5, 16, 17, 300})
    void exactlyOneStepFillsARecordThatHasTheNewShape(int length) {
        store("sixteen bytes...", soon + 1, 1);
        List<Stored> seen = new ArrayList<>();
        session.upsert(key, new Writer() {
            @Override
            public void shape(Shape shape) {
                shape.length(length).expiresAt(soon).etag(2);
            }

            @Override
            public void initial(MutableValue value) {
                seen.add(Stored.of(value));
            }

            @Override
            public void inPlace(MutableValue value) {
                seen.add(Stored.of(value));
            }
        });
        assertThat(seen)
                .containsExactly(new Stored("\0".repeat(length), soon, 2))
                .containsExactly(stored());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 3000, 2 * MIB})
    void noOldBytesShowThroughReusedSpace(int length) {
        for (int round = 0; round < 10; round++) {
            session.upsert(key, Slice.of(noise(round, length)));
            if (round % 2 == 0) {
                session.delete(key);
            }
            session.upsert(key, new Fill(shape -> shape.length(length), value -> {}));
            assertThat(Arrays.mismatch(bytesAt(session, key), new byte[length])).isEqualTo(-1);
        }
    }

    @Test
    void aShapeThatDeletesIsNotFilled() {
        store("old");
        session.upsert(key, new Fill(Shape::delete, value -> fail("filled a deleted key")));
        assertThat(stored()).isNull();
        session.upsert(key, new Fill(Shape::delete, value -> fail("filled a deleted key")));
        assertThat(session.size()).isZero();
    }

    @Test
    void theKeyKeepsItsOldValueIfFillingANewRecordThrows() {
        store("old", soon, 9);
        Fill failing = new Fill(shape -> shape.length(3000), value -> {
            value.putLong(0, -1);
            throw new ArithmeticException();
        });
        assertThatThrownBy(() -> session.upsert(key, failing)).isInstanceOf(ArithmeticException.class);
        assertThat(stored()).isEqualTo(new Stored("old", soon, 9));
    }

    @ParameterizedTest
    @ValueSource(ints = {3000, MIB})
    void theSpaceOfAFailedWriteComesBack(int length) {
        Fill failing = new Fill(shape -> shape.length(length), value -> {
            throw new ArithmeticException();
        });
        for (int i = 0; i < 24 * MIB / length; i++) {
            assertThatThrownBy(() -> session.upsert(key, failing)).isInstanceOf(ArithmeticException.class);
        }
        assertThat(session.size()).isZero();
    }
}
