package dev.pyrope.internal.session;

import dev.pyrope.Watch;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.write.WatchTable;
import java.util.ArrayList;
import java.util.List;

/** The keys of one watch, each with what was true of it when the watch began. */
final class KeyWatch implements Watch {
    /** One key. Its slot in the {@link WatchTable} tells of writes; expiry, clear and swap are judged from the rest. */
    static final class Item {
        final Binding keyspace;
        final byte[] key;
        final long bytesHash;
        final long tableHash;
        long version;
        long generation;
        boolean existed;
        long expiresAt;

        Item(Binding keyspace, byte[] key, long bytesHash, long tableHash) {
            this.keyspace = keyspace;
            this.key = key;
            this.bytesHash = bytesHash;
            this.tableHash = tableHash;
        }
    }

    private final WatchTable table;
    private final List<Item> items = new ArrayList<>();

    KeyWatch(WatchTable table) {
        this.table = table;
    }

    @SuppressWarnings("ReferenceEquality")
    static KeyWatch of(Watch watch, WatchTable table) {
        if (watch instanceof KeyWatch own && own.table == table) {
            return own;
        }
        throw new IllegalArgumentException("The watch does not belong to this store");
    }

    List<Item> items() {
        return items;
    }

    void add(Item item) {
        table.add(item.tableHash);
        items.add(item);
    }

    @Override
    public void close() {
        for (Item item : items) {
            table.remove(item.tableHash);
        }
        items.clear();
    }
}
