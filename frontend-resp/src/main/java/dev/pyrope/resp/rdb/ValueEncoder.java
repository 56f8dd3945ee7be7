package dev.pyrope.resp.rdb;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.ListValue;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.objects.StreamValue;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a key's value. Collections take their plain forms, which Redis packs by its own settings as it loads them. Only
 * a hash whose fields expire needs a newer Redis than 7.0.
 */
public final class ValueEncoder {
    private final RdbOutput output;
    private final Consumer<RdbType> prefix;
    private @Nullable ObjectType<?> type;
    private long earliestExpiry = Long.MAX_VALUE;

    private ValueEncoder(RdbOutput output, Consumer<RdbType> prefix) {
        this.output = output;
        this.prefix = prefix;
    }

    /**
     * Returns whether the key exists. This takes two reads, so nothing may change the key in between.
     *
     * @param prefix writes the type's code and whatever else goes before the value; it can't use the store
     * @throws RdbException if the value is too large, or is an object that Redis doesn't know
     */
    public static boolean write(StoreSession session, Slice key, RdbOutput output, Consumer<RdbType> prefix) {
        ValueEncoder encoder = new ValueEncoder(output, prefix);
        boolean exists = session.read(key, encoder::string);
        if (encoder.type != null) {
            encoder.collection(session, key, encoder.type.name());
        }
        return exists;
    }

    private void string(Value value) {
        type = value.type();
        if (type == null) {
            prefix.accept(RdbType.STRING);
            output.putString(Slice.of(value.toByteArray()));
        }
    }

    private void collection(StoreSession session, Slice key, String name) {
        if (name.equals(CollectionType.LIST.name())) {
            CollectionType.LIST.read(session, key, this::list);
        } else if (name.equals(CollectionType.SET.name())) {
            CollectionType.SET.read(session, key, this::set);
        } else if (name.equals(CollectionType.SORTED_SET.name())) {
            CollectionType.SORTED_SET.read(session, key, this::sortedSet);
        } else if (name.equals(CollectionType.HASH.name())) {
            CollectionType.HASH.read(session, key, this::hash);
        } else if (name.equals(CollectionType.STREAM.name())) {
            CollectionType.STREAM.read(session, key, this::stream);
        } else {
            throw new RdbException("an object of the type '" + name + "' can't be dumped");
        }
    }

    private void list(ListValue list) {
        prefix.accept(RdbType.LIST);
        output.putLength(list.size());
        list.forEach(output::putString);
    }

    private void set(SetValue set) {
        prefix.accept(RdbType.SET);
        output.putLength(set.size());
        set.forEach(output::putString);
    }

    /** Highest first, the order that Redis loads fastest. */
    private void sortedSet(SortedSetValue set) {
        prefix.accept(RdbType.SORTED_SET);
        output.putLength(set.size());
        set.forEachDescending(0, set.size(), (member, score) -> {
            output.putString(member);
            output.putLittleEndian(Double.doubleToRawLongBits(score), 8);
        });
    }

    private void hash(HashValue hash) {
        boolean expires = hash.nextExpiry() != Value.NO_EXPIRY;
        prefix.accept(expires ? RdbType.HASH_WITH_EXPIRIES : RdbType.HASH);
        if (expires) {
            hash.forEach((field, value) -> noteExpiry(hash.expiresAt(field)));
            output.putLittleEndian(earliestExpiry, 8);
        }
        output.putLength(hash.size());
        hash.forEach((field, value) -> {
            if (expires) {
                long expiresAt = hash.expiresAt(field);
                output.putLength(expiresAt == Value.NO_EXPIRY ? 0 : expiresAt - earliestExpiry + 1);
            }
            output.putString(field);
            output.putString(value);
        });
    }

    private void noteExpiry(long expiresAt) {
        if (expiresAt != Value.NO_EXPIRY) {
            earliestExpiry = Math.min(earliestExpiry, expiresAt);
        }
    }

    private void stream(StreamValue stream) {
        prefix.accept(RdbType.STREAM_2);
        new StreamEncoder(output).write(stream);
    }
}
