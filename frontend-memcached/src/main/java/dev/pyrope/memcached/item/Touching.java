package dev.pyrope.memcached.item;

import dev.pyrope.Reader;
import dev.pyrope.Value;

/** Gives the selected item a new expiry, and shows it. Its cas token stays. */
public final class Touching extends Edit {
    private final Reader reader;
    private long newExpiry;

    public Touching(Items items, Reader reader) {
        super(items);
        this.reader = reader;
    }

    /** Returns whether there is an item. */
    public boolean run(long exptime) {
        newExpiry = Expiry.of(exptime, items.now());
        boolean found = apply();
        items.countTouch(found);
        return found;
    }

    @Override
    boolean planCreation() {
        return false;
    }

    @Override
    boolean planChange(Value old) {
        prefix = Item.usedAt(prefix, items.now()) | Item.FETCHED;
        expiresAt = newExpiry;
        return true;
    }

    @Override
    void show(Value result) {
        reader.read(result);
    }
}
