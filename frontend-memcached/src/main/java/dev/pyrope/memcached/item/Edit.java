package dev.pyrope.memcached.item;

import dev.pyrope.Modifier;
import dev.pyrope.MutableValue;
import dev.pyrope.Shape;
import dev.pyrope.Slice;
import dev.pyrope.Value;

/**
 * An atomic change of one item. A subclass describes in the fields what the item is to become, and this class gets it
 * there, in place or by a copy. The store may ask for a plan more than once.
 */
abstract class Edit implements Modifier {
    final Items items;

    int prefix;
    int flags;
    long expiresAt;
    long cas;
    boolean deletes;

    /** The length of the old data if it stays, or 0. */
    int kept;

    /** Whether the items' data slice is added. */
    boolean adds;

    /** Whether it goes before what is kept. */
    boolean addsFirst;

    Edit(Items items) {
        this.items = items;
    }

    /** Describes the item to make for an absent key, or returns false. The plan starts as a new, empty item. */
    abstract boolean planCreation();

    /** Describes the item's successor, or returns false to leave it. The plan starts as the item is. */
    abstract boolean planChange(Value old);

    /** Sees the result, once. */
    void show(Value result) {}

    final boolean apply() {
        return items.session.modify(items.key, this);
    }

    final void startAsNew(int clientFlags, long expiry) {
        prefix = Item.newPrefix(clientFlags, items.now());
        flags = clientFlags;
        expiresAt = expiry;
        deletes = false;
        kept = 0;
        adds = false;
        addsFirst = false;
    }

    final void describe(Shape shape) {
        shape.length(length()).expiresAt(expiresAt).etag(cas);
    }

    @Override
    public final boolean needsInitial(Shape shape) {
        startAsNew(0, Value.NO_EXPIRY);
        if (!planCreation()) {
            return false;
        }
        describe(shape);
        return true;
    }

    @Override
    public final void initial(MutableValue value) {
        Item.putHead(value, prefix, flags);
        if (adds) {
            value.putBytes(Item.dataStart(prefix) + (addsFirst ? 0 : kept), items.data);
        }
        show(value);
    }

    @Override
    public final boolean inPlace(MutableValue value) {
        if (!plan(value)) {
            return true;
        }
        boolean gainsToken = cas != Value.NO_ETAG && value.etag() == Value.NO_ETAG;
        if (deletes || addsFirst || gainsToken || !tryReshape(value)) {
            return false;
        }
        if (cas != value.etag()) {
            value.trySetEtag(cas);
        }
        initial(value);
        return true;
    }

    @Override
    public final boolean needsCopy(Value old, Shape shape) {
        if (!plan(old)) {
            return false;
        }
        if (deletes) {
            shape.delete();
        } else {
            describe(shape);
        }
        return true;
    }

    @Override
    public final void copy(Value old, MutableValue value) {
        int start = Item.dataStart(prefix);
        if (kept > 0) {
            value.putBytes(start + (addsFirst ? items.data.length() : 0), old, start, kept);
        }
        initial(value);
    }

    private boolean plan(Value old) {
        prefix = Item.prefix(old);
        flags = (int) Item.flags(old, prefix);
        expiresAt = old.expiresAt();
        cas = old.etag();
        deletes = false;
        kept = Item.dataLength(old, prefix);
        adds = false;
        addsFirst = false;
        return planChange(old);
    }

    /** Takes at most one step that can fail. A value that shrinks is copied, so that its room is given back. */
    private boolean tryReshape(MutableValue value) {
        int length = length();
        if (length == value.length()) {
            return expiresAt == value.expiresAt() || value.trySetExpiresAt(expiresAt);
        }
        return length > value.length() && expiresAt == value.expiresAt() && value.tryResize(length);
    }

    private int length() {
        Slice added = items.data;
        return Item.dataStart(prefix) + kept + (adds ? added.length() : 0);
    }
}
