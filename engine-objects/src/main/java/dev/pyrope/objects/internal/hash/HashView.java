package dev.pyrope.objects.internal.hash;

import dev.pyrope.ByteSink;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.internal.table.DictionaryView;
import dev.pyrope.objects.internal.table.Entries;
import dev.pyrope.objects.internal.table.Operation;
import dev.pyrope.objects.internal.table.Selection;
import dev.pyrope.objects.internal.view.Loan;
import dev.pyrope.objects.internal.view.Visit;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Hides the fields that have expired. Reads step over them, and each change also removes some. */
final class HashView extends DictionaryView<Hash> implements HashValue {
    /** The most expired fields that one change removes, so that none stalls when a million expire together. */
    private static final int PURGE_LIMIT = 256;

    HashView(Loan<Hash> loan) {
        super(loan);
    }

    @Override
    public int size() {
        Hash hash = loan.read();
        return hash.entries().size() - expired(hash);
    }

    @Override
    public boolean contains(Slice field) {
        return find(loan.read(), field) != Entries.NONE;
    }

    @Override
    public @Nullable Slice get(Slice field) {
        Hash hash = loan.read();
        long at = find(hash, field);
        return at == Entries.NONE
                ? null
                : Slice.of(hash.entries().value(at, new Slice()).toByteArray());
    }

    @Override
    public boolean read(Slice field, Consumer<Slice> visitor) {
        Hash hash = loan.read();
        long at = find(hash, field);
        if (at != Entries.NONE) {
            try (Visit visit = loan.visit()) {
                visitor.accept(hash.entries().value(at, visit.value()));
            }
        }
        return at != Entries.NONE;
    }

    @Override
    public boolean put(Slice field, Slice value) {
        return set(field, value, false);
    }

    @Override
    public boolean putKeepingExpiry(Slice field, Slice value) {
        return set(field, value, true);
    }

    @Override
    public boolean remove(Slice field) {
        Hash hash = loan.edit();
        if (isPast(hash.expiresAt(field)) || !drop(hash, field)) {
            return false;
        }
        purge(hash, PURGE_LIMIT);
        return true;
    }

    @Override
    public long expiresAt(Slice field) {
        long expiresAt = loan.read().expiresAt(field);
        return isPast(expiresAt) ? Value.NO_EXPIRY : expiresAt;
    }

    @Override
    public boolean setExpiry(Slice field, long expiresAt) {
        Hash hash = loan.edit();
        if (expiresAt < 0 || expiresAt > MAX_EXPIRY) {
            throw new IllegalArgumentException("A field's expiry must be from 0 to " + MAX_EXPIRY + ": " + expiresAt);
        }
        if (isPast(expiresAt)) {
            return remove(field);
        }
        boolean exists = contains(field);
        if (exists && expiresAt != Value.NO_EXPIRY) {
            loan.editToAdd(field, field); // the times may hold it twice
        }
        if (exists && changeExpiry(hash, field, expiresAt)) {
            purge(hash, PURGE_LIMIT);
        }
        return exists;
    }

    @Override
    public void reclaimExpired() {
        purge(loan.edit(), Integer.MAX_VALUE);
    }

    @Override
    public long nextExpiry() {
        Hash hash = loan.read();
        int expired = expired(hash);
        return expired == hash.expiring() ? Value.NO_EXPIRY : hash.expiryOfRank(expired);
    }

    @Override
    public boolean isOrdered() {
        return loan.read().fields().isOrdered();
    }

    @Override
    public void forEach(BiConsumer<Slice, Slice> visitor) {
        try (Visit visit = loan.visit()) {
            live().forEach(showing(visit, visitor));
        }
    }

    @Override
    public long scan(long cursor, int count, BiConsumer<Slice, Slice> visitor) {
        try (Visit visit = loan.visit()) {
            return live().scan(cursor, count, showing(visit, visitor));
        }
    }

    @Override
    public void sample(int count, BiConsumer<Slice, Slice> visitor) {
        try (Visit visit = loan.visit()) {
            live().sample(count, showing(visit, visitor));
        }
    }

    @Override
    public void sampleWithRepeats(int count, BiConsumer<Slice, Slice> visitor) {
        try (Visit visit = loan.visit()) {
            live().sampleWithRepeats(count, showing(visit, visitor));
        }
    }

    private boolean set(Slice field, Slice value, boolean keepsExpiry) {
        Hash hash = loan.editToAdd(field, value);
        purge(hash, PURGE_LIMIT);
        if (isPast(hash.expiresAt(field))) {
            drop(hash, field); // the field is new, so it goes to the end of the order
        }
        makeRoom(hash.fields(), field, value);
        boolean added = hash.fields().put(field, value);
        ByteSink operation = log(Operation.PUT);
        operation.putSlice(field);
        operation.putSlice(value);
        if (!keepsExpiry) {
            changeExpiry(hash, field, Value.NO_EXPIRY);
        }
        return added;
    }

    private boolean drop(Hash hash, Slice field) {
        changeExpiry(hash, field, Value.NO_EXPIRY);
        boolean removed = hash.entries().remove(field);
        if (removed) {
            log(Operation.REMOVE).putSlice(field);
        }
        return removed;
    }

    private boolean changeExpiry(Hash hash, Slice field, long expiresAt) {
        if (hash.expiresAt(field) == expiresAt) {
            return false;
        }
        hash.setExpiry(field, expiresAt);
        ByteSink operation = log(Operation.EXPIRY);
        operation.putSlice(field);
        operation.putNumber(expiresAt);
        return true;
    }

    /** Logs what it removes by name, so that replay needs no clock. A hash that looks empty afterwards is empty. */
    private void purge(Hash hash, int limit) {
        int expired = expired(hash);
        if (expired > 0 && expired == hash.entries().size()) {
            hash.clear();
            log(Operation.CLEAR);
            return;
        }
        for (int left = Math.min(expired, limit); left > 0; left--) {
            drop(hash, hash.firstToExpire());
        }
    }

    private long find(Hash hash, Slice field) {
        return isPast(hash.expiresAt(field)) ? Entries.NONE : hash.entries().find(field);
    }

    private boolean isPast(long expiresAt) {
        return expiresAt != Value.NO_EXPIRY && expiresAt < loan.now();
    }

    private int expired(Hash hash) {
        return hash.expiring() == 0 ? 0 : hash.expiringBefore(loan.now());
    }

    private Selection live() {
        Hash hash = loan.read();
        Entries entries = hash.entries();
        int expired = expired(hash);
        if (expired == 0) {
            return Selection.all(entries);
        }
        Slice field = new Slice();
        return new Selection(entries, entries.size() - expired, at -> !isPast(hash.expiresAt(entries.key(at, field))));
    }

    private LongConsumer showing(Visit visit, BiConsumer<Slice, Slice> visitor) {
        Entries entries = loan.read().entries();
        return at -> visitor.accept(entries.key(at, visit.element()), entries.value(at, visit.value()));
    }
}
