package dev.pyrope.objects.internal.hash;

import dev.pyrope.ByteSink;
import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.objects.internal.sorted.SortedMembers;
import dev.pyrope.objects.internal.table.Dictionary;
import dev.pyrope.objects.internal.table.Entries;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A hash's data, expired fields included. The fields that have an expiry are also the members of a sorted set, whose
 * scores are the times, so it takes a logarithm to count those that are due or to find the next.
 *
 * <p>Serialized: the {@link Dictionary}, and then the {@link SortedMembers} if any field has an expiry.
 */
public final class Hash {
    private static final int OVERHEAD = 24;

    private final Dictionary fields;
    /** Never empty. */
    private @Nullable SortedMembers expiries;

    Hash() {
        this(Dictionary.create(true), null);
    }

    private Hash(Dictionary fields, @Nullable SortedMembers expiries) {
        this.fields = fields;
        this.expiries = expiries;
    }

    Dictionary fields() {
        return fields;
    }

    Entries entries() {
        return fields.entries();
    }

    void clear() {
        fields.clear();
        expiries = null;
    }

    long expiresAt(Slice field) {
        double time = expiries == null ? Double.NaN : expiries.score(field);
        return Double.isNaN(time) ? Value.NO_EXPIRY : (long) time;
    }

    void setExpiry(Slice field, long expiresAt) {
        SortedMembers times = expiries == null ? new SortedMembers() : expiries;
        if (expiresAt == Value.NO_EXPIRY) {
            times.remove(field);
        } else {
            times.put(field, (double) expiresAt);
        }
        expiries = times.size() == 0 ? null : times;
    }

    /** The number of fields that have an expiry. */
    int expiring() {
        return expiries == null ? 0 : expiries.size();
    }

    int expiringBefore(long time) {
        return expiries == null ? 0 : expiries.countBelow((double) time, false);
    }

    /** A copy of the field whose expiry is the earliest. There must be one. */
    Slice firstToExpire() {
        Slice first = new Slice();
        Objects.requireNonNull(expiries)
                .forEach(0, 1, false, new Slice(), (field, time) -> first.wrap(field.toByteArray()));
        return first;
    }

    long lastsUntil() {
        if (expiries == null || expiries.size() < entries().size()) {
            return Value.NO_EXPIRY;
        }
        return expiryOfRank(expiries.size() - 1);
    }

    /** The expiry that this many come before. There must be one. */
    long expiryOfRank(int rank) {
        long[] found = new long[1];
        Objects.requireNonNull(expiries)
                .forEach(rank, rank + 1, false, new Slice(), (field, time) -> found[0] = (long) time);
        return found[0];
    }

    long heapSize() {
        return OVERHEAD + fields.heapSize() + (expiries == null ? 0 : expiries.footprint());
    }

    void serialize(ByteSink target) {
        fields.serialize(target);
        if (expiries != null) {
            expiries.write(target);
        }
    }

    static Hash deserialize(ByteSource source) {
        Dictionary fields = Dictionary.deserialize(true, source);
        return new Hash(fields, source.remaining() == 0 ? null : SortedMembers.read(source));
    }
}
