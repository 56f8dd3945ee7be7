package dev.pyrope.internal.session;

import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.write.WatchTable;

/** Begins and checks watches, within an operation. */
final class Watching {
    private final WatchTable table;
    private final Key key;
    private final Reads reads;

    Watching(WatchTable table, Key key, Reads reads) {
        this.table = table;
        this.key = key;
        this.reads = reads;
    }

    /**
     * The read waits for a writer that is at work and may not have seen the new watcher. A write that has seen it may
     * come before the read, and then counts as a change, as it may for a watch that is still beginning.
     */
    void watch(KeyWatch watch, Binding keyspace, byte[] bytes) {
        Contents contents = load(keyspace, bytes);
        long bytesHash = key.bytesHash();
        KeyWatch.Item item = new KeyWatch.Item(keyspace, bytes, bytesHash, Key.hash(bytesHash, keyspace.number()));
        watch.add(item);
        item.version = table.version(item.tableHash);
        item.generation = keyspace.generation();
        item.existed = reads.readLocked(contents, value -> item.expiresAt = value.expiresAt());
    }

    /** The item's key must be locked. */
    boolean hasChanged(KeyWatch.Item item) {
        if (table.version(item.tableHash) != item.version || reads.hasExpired(item.expiresAt)) {
            return true;
        }
        return item.keyspace.generation() != item.generation
                && (item.existed || reads.readLocked(load(item.keyspace, item.key), value -> {}));
    }

    private Contents load(Binding keyspace, byte[] bytes) {
        Contents contents = keyspace.contents();
        key.load(contents.id(), bytes, 0, bytes.length);
        return contents;
    }
}
