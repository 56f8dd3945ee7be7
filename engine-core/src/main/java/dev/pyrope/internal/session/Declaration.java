package dev.pyrope.internal.session;

import dev.pyrope.Slice;
import dev.pyrope.Transaction;
import dev.pyrope.Watch;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.write.WatchTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/**
 * What a transaction has declared. A key is kept as its keyspace and the hash of its bytes, because the keyspace's id,
 * and so the key's bucket, is certain only inside the gate.
 */
final class Declaration implements Transaction {
    private static final int USUAL_KEYS = 16;
    private static final int MOST_KEYS_KEPT = 4096;

    private final LogSession session;
    private final Transactions transactions;
    private final WatchTable watchTable;
    private final Key key;

    private final ArrayList<Binding> keyspaces = new ArrayList<>();
    private long[] bytesHashes = new long[USUAL_KEYS];
    private boolean[] writes = new boolean[USUAL_KEYS];

    final List<KeyWatch.Item> watched = new ArrayList<>();
    boolean isExclusive;
    boolean mayWrite;
    long reservedRecords;
    long reservedBytes;

    Declaration(LogSession session, Transactions transactions, WatchTable watchTable, Key key) {
        this.session = session;
        this.transactions = transactions;
        this.watchTable = watchTable;
        this.key = key;
    }

    Declaration reset() {
        keyspaces.clear();
        if (bytesHashes.length > MOST_KEYS_KEPT) {
            keyspaces.trimToSize();
            resize(USUAL_KEYS);
        }
        watched.clear();
        isExclusive = false;
        mayWrite = false;
        reservedRecords = 0;
        reservedBytes = 0;
        return this;
    }

    int keyCount() {
        return keyspaces.size();
    }

    long hash(int index) {
        return Key.hash(bytesHashes[index], keyspaces.get(index).contents().id());
    }

    boolean isWritten(int index) {
        return writes[index];
    }

    @Override
    public Transaction reads(Slice bytes) {
        return add(session.selected(), hashOf(bytes), false);
    }

    @Override
    public Transaction writes(Slice bytes) {
        mayWrite = true;
        return add(session.selected(), hashOf(bytes), true);
    }

    @Override
    public Transaction exclusive() {
        isExclusive = true;
        return this;
    }

    @Override
    public Transaction unlessChanged(Watch watch) {
        for (KeyWatch.Item item : KeyWatch.of(watch, watchTable).items()) {
            watched.add(item);
            add(item.keyspace, item.bytesHash, false);
        }
        return this;
    }

    @Override
    public Transaction reserve(int records, long bytes) {
        if (records < 0 || bytes < 0) {
            throw new IllegalArgumentException("Can't reserve " + records + " records of " + bytes + " bytes");
        }
        reservedRecords += records;
        reservedBytes += Math.min(bytes, Long.MAX_VALUE - reservedBytes);
        return this;
    }

    @Override
    public boolean run(Runnable body) {
        return transactions.run(this, Objects.requireNonNull(body, "body"));
    }

    private long hashOf(Slice bytes) {
        key.load(0, bytes.array(), bytes.offset(), bytes.length());
        return key.bytesHash();
    }

    private Transaction add(Binding keyspace, long bytesHash, boolean isWritten) {
        int index = keyCount();
        if (index == bytesHashes.length) {
            resize(2 * index);
        }
        bytesHashes[index] = bytesHash;
        writes[index] = isWritten;
        keyspaces.add(keyspace);
        return this;
    }

    private void resize(int capacity) {
        writes = Arrays.copyOf(writes, capacity);
        bytesHashes = Arrays.copyOf(bytesHashes, capacity);
    }
}
