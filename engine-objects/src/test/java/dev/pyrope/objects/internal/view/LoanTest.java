package dev.pyrope.objects.internal.view;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreFullException;
import dev.pyrope.StoreSession;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.internal.hash.HashType;
import dev.pyrope.objects.internal.list.ListType;
import dev.pyrope.objects.internal.set.SetType;
import dev.pyrope.objects.internal.sorted.SortedSetType;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** The rules that all collections share. */
class LoanTest {
    private static final Slice KEY = Slice.of("key");
    private static final Slice NAME = Slice.of("name");

    @AutoClose
    private static final Store STORE = Store.builder().memory(16 << 20).open();

    @AutoClose
    private final StoreSession session = STORE.openSession();

    @Test
    void aReturnedValueOutlivesItsCallbackAndIsNoPartOfTheHash() {
        Slice key = Slice.of("large");
        CollectionType.HASH.update(
                session,
                key,
                hash -> IntStream.range(0, 400)
                        .forEach(index -> hash.put(Slice.of("f" + index), Slice.of("v" + index))));
        List<Slice> kept = new ArrayList<>();
        CollectionType.HASH.read(session, key, hash -> kept.add(hash.get(Slice.of("f7"))));
        CollectionType.HASH.update(session, key, hash -> hash.put(Slice.of("f0"), Slice.of("moves all the others")));
        assertThat(kept.get(0)).hasToString("v7");
        kept.get(0).array()[kept.get(0).offset()] = 'x';
        CollectionType.HASH.read(
                session, key, hash -> assertThat(hash.get(Slice.of("f7"))).hasToString("v7"));
    }

    @Test
    void aShownSliceIsEmptyAfterItsVisit() {
        List<Slice> kept = new ArrayList<>();
        CollectionType.LIST.update(session, Slice.of("list"), list -> {
            list.addLast(NAME);
            list.forEach(kept::add);
        });
        CollectionType.SET.update(session, Slice.of("set"), set -> {
            set.add(NAME);
            set.forEach(kept::add);
        });
        CollectionType.HASH.update(session, Slice.of("hash"), hash -> {
            hash.put(NAME, NAME);
            hash.read(NAME, kept::add);
            hash.forEach((field, value) -> kept.addAll(List.of(field, value)));
        });
        CollectionType.SORTED_SET.update(session, Slice.of("sorted"), set -> {
            set.put(NAME, 1);
            set.forEach((member, score) -> kept.add(member));
            set.scan(0, 1, (member, score) -> kept.add(member));
        });
        assertThat(kept).hasSize(7).allMatch(slice -> slice.length() == 0);
    }

    @Test
    void aCollectionIsStoredOnceAndNotByItsVisitor() {
        SetValue set = CollectionType.SET.create();
        set.add(NAME);
        assertThatIllegalStateException()
                .isThrownBy(() -> set.forEach(member -> CollectionType.SET.upsert(session, KEY, set)));
        assertThat(CollectionType.SET.read(session, KEY, stored -> {})).isFalse();
        CollectionType.SET.upsert(session, KEY, set);
        assertThatIllegalStateException().isThrownBy(() -> set.add(KEY));
        CollectionType.SET.read(
                session, KEY, stored -> assertThat(stored.size()).isOne());
    }

    @Test
    void noCollectionGrowsBeyondWhatCanBeSerialized() {
        assertStopsGrowing(new ListType(), (list, element) -> list.addLast(element));
        assertStopsGrowing(new SetType(), SetValue::add);
        assertStopsGrowing(new HashType(), (hash, value) -> hash.put(NAME, value));
        assertStopsGrowing(new SortedSetType(), (set, member) -> set.put(member, 1));
    }

    /** Weighs the collection as if it held nearly 2 GiB besides. */
    private static <T, V> void assertStopsGrowing(ViewedType<T, V> type, BiConsumer<V, Slice> addition) {
        T data = type.create();
        Bytes log = new Bytes();
        V view = type.view(new Loan<>(data, held -> Loan.LARGEST - 1000 + type.size(held), null, log));
        assertThatExceptionOfType(StoreFullException.class)
                .isThrownBy(() -> addition.accept(view, Slice.of(new byte[1000])));
        assertThat(type.isEmpty(data)).isTrue();
        assertThat(log.remaining()).isZero();
        addition.accept(view, NAME);
        assertThat(type.isEmpty(data)).isFalse();
    }
}
