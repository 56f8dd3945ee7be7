package dev.pyrope.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class HyperLogLogsTest {
    private static final HyperLogLogs SKETCHES = HyperLogLogs.DEFAULT;
    private static final Slice KEY = Slice.of("key");
    private static final Slice OTHER = Slice.of("other");

    @AutoClose
    private final Store store = Store.builder().memory(64 << 20).open();

    private final StoreSession session = store.openSession();

    @ParameterizedTest
    @ValueSource(ints = {1, 100, 1500, 40_000})
    void bothFormsGiveOneCloseEstimate(int count) {
        SKETCHES.add(session, KEY, elements(0, count));
        HyperLogLogs.withSparseLimit(0).add(session, OTHER, elements(0, count));
        assertThat(SKETCHES.add(session, KEY, elements(0, count))).isFalse();
        assertThat(SKETCHES.count(session, KEY))
                .isCloseTo(count, withinPercentage(2.5))
                .isEqualTo(SKETCHES.count(session, OTHER));
    }

    @Test
    void aMergeCountsSharedElementsOnce() {
        Slice all = Slice.of("all");
        SKETCHES.add(session, KEY, elements(0, 600));
        SKETCHES.add(session, OTHER, elements(300, 5000));
        SKETCHES.add(session, all, elements(0, 5000));
        long expected = SKETCHES.count(session, all);
        assertThat(SKETCHES.countUnion(session, List.of(KEY, OTHER))).isEqualTo(expected);
        SKETCHES.merge(session, KEY, List.of(OTHER, Slice.of("absent")));
        assertThat(SKETCHES.count(session, KEY)).isEqualTo(expected);
    }

    @Test
    void aSketchCutShortAnywhereIsRefusedAndLeftAlone() {
        SKETCHES.add(session, OTHER, elements(0, 20));
        byte[] whole = bytes(OTHER);
        for (int length = 0; length < whole.length; length++) {
            byte[] part = Arrays.copyOf(whole, length);
            session.upsert(KEY, Slice.of(part));
            for (Runnable use : List.<Runnable>of(
                    () -> SKETCHES.count(session, KEY), () -> SKETCHES.merge(session, KEY, List.of(OTHER)))) {
                assertThatThrownBy(use::run)
                        .isInstanceOfSatisfying(
                                InvalidSketchException.class,
                                invalid -> assertThat(invalid.isDamaged()).isEqualTo(part.length >= 16));
            }
            assertThat(bytes(KEY)).isEqualTo(part);
        }
    }

    private byte[] bytes(Slice key) {
        byte[][] bytes = {null};
        session.read(key, value -> bytes[0] = value.toByteArray());
        return bytes[0];
    }

    private static List<Slice> elements(int from, int to) {
        return IntStream.range(from, to)
                .mapToObj(number -> Slice.of("element " + number))
                .toList();
    }
}
