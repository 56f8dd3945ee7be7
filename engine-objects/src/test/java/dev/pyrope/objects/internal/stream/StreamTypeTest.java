package dev.pyrope.objects.internal.stream;

import static dev.pyrope.objects.CollectionType.STREAM;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.objects.internal.view.Twins;
import dev.pyrope.testing.ManualClock;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class StreamTypeTest {
    private static final List<Slice> ENTRY = List.of(Slice.of("temperature"), Slice.of("21.5"));
    private static final Slice NAME = Slice.of("n");

    @AutoClose
    private final Store store =
            Store.builder().memory(16 << 20).clock(new ManualClock()).open();

    private final StoreSession session = store.openSession();
    private final Twins<StreamData, StreamValue> twins = new Twins<>(new StreamType(), session);

    @ParameterizedTest
    @ValueSource(longs = {5, Long.MAX_VALUE - 100})
    void behavesLikeItsModelThroughReplayAndSerialization(long firstMillis) {
        long seed = Long.getLong("seed", new Random().nextLong());
        System.out.println("stream: -Dseed=" + seed);
        Random random = new Random(seed);
        StreamModel model = new StreamModel(random, session.now(), new StreamId(firstMillis, 0));
        for (int round = 0; round < Integer.getInteger("rounds", 15); round++) {
            for (int left = random.nextInt(40); left > 0; left--) {
                twins.update(model::change);
            }
            switch (random.nextInt(3)) {
                case 0 -> twins.reloadOriginal();
                case 1 -> twins.reloadReplayed();
                default -> twins.assertTrueSize();
            }
            twins.read(model::compare);
            List<String> derived = new ArrayList<>();
            twins.read(stream -> derived.add(derived(stream)));
            assertThat(derived.get(1)).isEqualTo(derived.get(0));
        }
    }

    @Test
    void anEmptyStreamExistsOnceItHasBeenChanged() {
        assertThat(STREAM.update(session, NAME, stream -> stream.trimToSize(0))).isFalse();
        assertThat(STREAM.read(
                        session, NAME, stream -> assertThat(stream.exists()).isFalse()))
                .isFalse();

        assertThat(STREAM.update(session, NAME, stream -> stream.setHistory(StreamId.MIN, 0, StreamId.MIN)))
                .isTrue();
        assertThat(STREAM.update(session, NAME, stream -> stream.setHistory(StreamId.MIN, 0, StreamId.MIN)))
                .isFalse();
        STREAM.update(session, NAME, stream -> {
            stream.add(stream.nextId(), ENTRY);
            stream.add(stream.nextId(), ENTRY);
            stream.trimToSize(0);
        });

        assertThat(STREAM.read(
                        session,
                        NAME,
                        stream -> assertThat(stream.lastAddedId()).isEqualTo(new StreamId(session.now(), 1))))
                .isTrue();
    }

    @Test
    void entriesAndPendingOnesAreCompactAndGiveTheirMemoryBack() {
        int count = 20_000;
        fill(count);
        long filled = twins.size();
        assertThat(filled).as("less than the field's name takes").isLessThan(12L * count);

        twins.update(stream -> consumer(stream).deliver(count, true, (id, entry) -> {}));
        assertThat(twins.size() - filled).isLessThan(60L * count);
        twins.assertTrueSize();

        twins.update(stream -> {
            for (int number = 1; number <= count; number++) {
                if (number % 100 != 0) {
                    stream.group(NAME).acknowledge(new StreamId(number, 0));
                }
            }
        });
        assertThat(twins.size() - filled).isLessThan(150L * count / 100);

        twins.update(stream -> {
            stream.removeGroup(NAME);
            stream.trimToSize(0);
        });
        assertThat(twins.size()).isEqualTo(new StreamType().size(new StreamData()));
    }

    @Test
    void aChangeToManyEntriesLogsOnlyTheirNumber() {
        fill(5000);
        twins.update(StreamTypeTest::consumer);

        assertThat(twins.update(stream -> consumer(stream).deliver(4000, true, (id, entry) -> {})))
                .isLessThan(20);
        assertThat(twins.update(stream -> stream.trimBefore(new StreamId(3000, 0))))
                .isLessThan(5);
        assertThat(twins.update(stream -> stream.trimBefore(new StreamId(3000, 0))))
                .isZero();
    }

    @Test
    void misuseIsRefusedAndChangesNothing() {
        fill(3);
        twins.update(StreamTypeTest::consumer);
        byte[] before = twins.serialized();

        twins.update(stream -> {
            assertThatIllegalArgumentException().isThrownBy(() -> stream.add(stream.lastId(), ENTRY));
            assertThatIllegalArgumentException().isThrownBy(() -> stream.add(StreamId.MAX, List.of(NAME)));
            assertThatIllegalArgumentException().isThrownBy(() -> stream.setHistory(StreamId.MIN, 3, StreamId.MIN));
            assertThatIllegalArgumentException().isThrownBy(() -> stream.trimToSize(-1));
            assertThatIllegalStateException()
                    .isThrownBy(() -> consumer(stream).deliver(3, true, (id, entry) -> stream.remove(id)));
        });
        twins.read(stream -> assertThatIllegalStateException()
                .isThrownBy(() -> stream.group(NAME).acknowledge(StreamId.MAX)));

        assertThat(twins.serialized()).isEqualTo(before);
    }

    @Test
    void aConsumerIsOfNoUseOnceItOrItsGroupIsRemovedOrItsCallbackHasReturned() {
        List<StreamConsumer> kept = new ArrayList<>();
        twins.update(stream -> {
            StreamConsumer removed = consumer(stream);
            stream.group(NAME).removeConsumer(NAME);
            assertThatIllegalStateException().isThrownBy(() -> removed.claim(StreamId.MAX, 0, 0));
            StreamConsumer orphan = consumer(stream);
            stream.removeGroup(NAME);
            assertThatIllegalStateException().isThrownBy(() -> orphan.claim(StreamId.MAX, 0, 0));
            kept.add(consumer(stream));
        });
        assertThatIllegalStateException().isThrownBy(kept.get(0)::pendingCount);
    }

    @Test
    void aGroupOrConsumerIsEqualToItselfHoweverItWasFound() {
        fill(1);
        twins.update(stream -> consumer(stream).deliver(1, true, (id, entry) -> {}));

        twins.update(stream -> {
            StreamGroup group = stream.group(NAME);
            StreamConsumer owner = group.lastPending().consumer();
            assertThat(group).isEqualTo(stream.groups().get(0)).isNotEqualTo(stream.addGroup(Slice.of("other")));
            assertThat(owner).isEqualTo(consumer(stream)).hasSameHashCodeAs(consumer(stream));
            assertThat(owner).isNotEqualTo(group.addConsumer(Slice.of("other"), 0));
        });
    }

    @Test
    void aReaderThatWritesToANameChangesOnlyItsCopy() {
        twins.update(StreamTypeTest::consumer);
        byte[] before = twins.serialized();

        twins.read(stream -> {
            stream.group(NAME).name().array()[0]++;
            stream.group(NAME).consumer(NAME).name().array()[0]++;
        });

        assertThat(twins.serialized()).isEqualTo(before);
    }

    @Test
    void aSliceThatAVisitorKeptShowsNothing() {
        fill(1);
        List<Slice> kept = new ArrayList<>();

        twins.update(stream -> stream.forEach(StreamId.MIN, StreamId.MAX, 1, (id, entry) -> kept.addAll(entry)));

        assertThat(kept).extracting(Slice::length).containsExactly(0, 0);
    }

    @Test
    void nothingIsAddedThatWouldMakeAStreamTooLargeToSerialize() {
        fill(1);
        twins.update(StreamTypeTest::consumer);
        byte[] before = twins.serialized();

        twins.update(stream -> {
            StreamConsumer consumer = consumer(stream);
            ((StreamView) stream).read().footprint.add(Integer.MAX_VALUE);
            List<ThrowingCallable> additions = List.of(
                    () -> stream.add(StreamId.MAX, ENTRY),
                    () -> stream.addGroup(Slice.of("new")),
                    () -> stream.group(NAME).addConsumer(Slice.of("new"), 0),
                    () -> consumer.deliver(1, true, (id, entry) -> {}),
                    () -> consumer.claim(StreamId.MAX, 0, 0));
            additions.forEach(addition -> assertThatThrownBy(addition).isInstanceOf(StoreFullException.class));
        });

        assertThat(twins.serialized()).isEqualTo(before);
    }

    private void fill(int count) {
        twins.update(stream -> {
            for (int number = 1; number <= count; number++) {
                stream.add(new StreamId(number, 0), ENTRY);
            }
        });
    }

    private static StreamConsumer consumer(StreamValue stream) {
        return stream.addGroup(NAME).addConsumer(NAME, 0);
    }

    /** What the model doesn't work out, and replay must get right all the same. */
    private static String derived(StreamValue stream) {
        return stream.blockCount() + " " + stream.lastAddedId() + " "
                + stream.groups().stream()
                        .map(group -> group.entriesRead() + " " + group.lag())
                        .toList();
    }
}
