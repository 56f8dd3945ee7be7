package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.ListValue;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.wire.Doubles;
import java.util.function.Consumer;
import java.util.function.Predicate;

/** Reads a value of any type. It is built apart from the store, so damage leaves every key as it was. */
public final class ValueDecoder {
    /** A value that belongs to no key yet. */
    @FunctionalInterface
    public interface Decoded {
        /** Sets the key to the value, whatever it held. Works once, and only while the input's bytes are unchanged. */
        void upsert(StoreSession session, Slice key, long expiresAt);
    }

    /** The kinds of node in the second form of a quicklist. */
    private static final int PLAIN_NODE = 1;

    private static final int PACKED_NODE = 2;

    /** In place of the length of a score's text. */
    private static final int NAN = 253;

    private static final int POSITIVE_INFINITY = 254;
    private static final int NEGATIVE_INFINITY = 255;

    private ValueDecoder() {}

    /** Throws an {@link RdbException} unless the input goes on with a sound value. */
    public static Decoded read(RdbType type, RdbInput input) {
        input.startValue();
        return switch (type) {
            case STRING -> string(element(input.getString()));
            case LIST -> list(list -> append(list, Elements.counted(input, 1)));
            case LIST_ZIPLIST -> list(list -> append(list, new Ziplist(input.getString())));
            case LIST_QUICKLIST -> list(list -> repeat(input, () -> append(list, new Ziplist(input.getString()))));
            case LIST_QUICKLIST_2 -> list(list -> repeat(input, () -> appendNode(list, input)));
            case SET -> set(Elements.counted(input, 1));
            case SET_INTSET -> set(new Intset(input.getString()));
            case SORTED_SET -> sorted(set -> repeat(input, () -> put(set, input.getString(), binaryScore(input))));
            case SORTED_SET_TEXT -> sorted(set -> repeat(input, () -> put(set, input.getString(), textScore(input))));
            case SORTED_SET_ZIPLIST -> sorted(set -> putAll(set, new Ziplist(input.getString())));
            case SORTED_SET_LISTPACK -> sorted(set -> putAll(set, new Listpack(input.getString())));
            case HASH -> hash(hash -> putAll(hash, Elements.counted(input, 2)));
            case HASH_ZIPMAP -> hash(hash -> putAll(hash, new Zipmap(input.getString())));
            case HASH_ZIPLIST -> hash(hash -> putAll(hash, new Ziplist(input.getString())));
            case HASH_LISTPACK -> hash(hash -> putAll(hash, new Listpack(input.getString())));
            case HASH_WITH_EXPIRIES -> hash(hash -> putExpiring(hash, input));
            case HASH_LISTPACK_WITH_EXPIRIES -> hash(hash -> putExpiringPacked(hash, input));
            case STREAM_1, STREAM_2 ->
                build(
                        CollectionType.STREAM,
                        stream -> new StreamDecoder(input, stream, type == RdbType.STREAM_2).read(),
                        StreamValue::exists);
        };
    }

    private static Decoded string(Slice bytes) {
        return (session, key, expiresAt) -> session.upsert(key, bytes, expiresAt);
    }

    private static Decoded list(Consumer<ListValue> filler) {
        return build(CollectionType.LIST, filler, list -> list.size() > 0);
    }

    private static Decoded sorted(Consumer<SortedSetValue> filler) {
        return build(CollectionType.SORTED_SET, filler, set -> set.size() > 0);
    }

    private static Decoded hash(Consumer<HashValue> filler) {
        return build(CollectionType.HASH, filler, hash -> hash.size() > 0);
    }

    private static Decoded set(Elements members) {
        Consumer<SetValue> filler = set -> {
            while (members.hasNext()) {
                check(set.add(element(members.next())), "a member is repeated");
            }
        };
        return build(CollectionType.SET, filler, set -> set.size() > 0);
    }

    private static <V> Decoded build(CollectionType<V> type, Consumer<V> filler, Predicate<V> exists) {
        V collection = type.create();
        filler.accept(collection);
        check(exists.test(collection), "a collection is empty");
        return (session, key, expiresAt) -> type.upsert(session, key, collection, expiresAt);
    }

    /** Reads a count, and then that many items. */
    private static void repeat(RdbInput input, Runnable item) {
        for (int left = input.getCount(1); left > 0; left--) {
            item.run();
        }
    }

    private static void append(ListValue list, Elements elements) {
        while (elements.hasNext()) {
            list.addLast(element(elements.next()));
        }
    }

    private static void appendNode(ListValue list, RdbInput input) {
        long kind = input.getLength();
        if (kind == PLAIN_NODE) {
            list.addLast(element(input.getString()));
        } else {
            check(kind == PACKED_NODE, "a list's node is of an unknown kind");
            append(list, new Listpack(input.getString()));
        }
    }

    private static void putAll(SortedSetValue set, Elements membersAndScores) {
        while (membersAndScores.hasNext()) {
            put(set, membersAndScores.next(), score(membersAndScores.next()));
        }
    }

    private static void put(SortedSetValue set, Slice member, double score) {
        check(!Double.isNaN(score), "a score is not a number");
        check(set.put(element(member), score), "a member is repeated");
    }

    private static double binaryScore(RdbInput input) {
        return Double.longBitsToDouble(input.getSigned(8));
    }

    private static double textScore(RdbInput input) {
        int length = input.getByte();
        return switch (length) {
            case NAN -> Double.NaN;
            case POSITIVE_INFINITY -> Double.POSITIVE_INFINITY;
            case NEGATIVE_INFINITY -> Double.NEGATIVE_INFINITY;
            default -> score(input.getBytes(length));
        };
    }

    private static double score(Slice text) {
        return Doubles.parse(text.array(), text.offset(), text.length());
    }

    private static void putAll(HashValue hash, Elements fieldsAndValues) {
        while (fieldsAndValues.hasNext()) {
            put(hash, fieldsAndValues.next(), fieldsAndValues.next(), Value.NO_EXPIRY);
        }
    }

    /** The earliest expiry (8) | fields | for each: its expiry - the earliest + 1, or 0 for none | field | value. */
    private static void putExpiring(HashValue hash, RdbInput input) {
        long earliest = input.getSigned(8);
        repeat(input, () -> {
            long offset = input.getLength();
            long expiresAt = offset == 0 ? Value.NO_EXPIRY : earliest + offset - 1;
            check(offset == 0 || (earliest > 0 && expiresAt >= earliest), "a field's expiry is out of range");
            put(hash, input.getString(), input.getString(), expiresAt);
        });
    }

    /** The earliest expiry (8) | a listpack of field, value and expiry, with 0 for none. */
    private static void putExpiringPacked(HashValue hash, RdbInput input) {
        input.skip(8);
        Listpack triples = new Listpack(input.getString());
        while (triples.hasNext()) {
            put(hash, triples.next(), triples.next(), triples.nextInteger());
        }
    }

    private static void put(HashValue hash, Slice field, Slice value, long expiresAt) {
        check(hash.put(element(field), element(value)), "a field is repeated");
        if (expiresAt != Value.NO_EXPIRY) {
            check(expiresAt > 0 && expiresAt <= HashValue.MAX_EXPIRY, "a field's expiry is out of range");
            hash.setExpiry(field, expiresAt);
        }
    }

    /** Returns the string, unless it is too long to be stored. */
    static Slice element(Slice string) {
        check(string.length() <= Value.MAX_LENGTH, "a string is too long");
        return string;
    }
}
