package dev.pyrope.cache.internal.session;

import dev.pyrope.Slice;
import dev.pyrope.Visitor;
import dev.pyrope.WouldBlockException;
import dev.pyrope.cache.internal.index.Index;
import dev.pyrope.cache.internal.index.Shard;
import dev.pyrope.cache.internal.index.Slot;
import dev.pyrope.cache.internal.index.Table;
import dev.pyrope.cache.internal.room.Engine;
import dev.pyrope.cache.internal.slab.Item;
import dev.pyrope.internal.callback.RecordValue;
import dev.pyrope.internal.memory.RawMemory;

/**
 * Scans the index. The cursor is a shard and a {@linkplain Slot position}, which neither displacement nor growth changes,
 * so each key is met exactly once. The keys of a range of positions may lie in any bucket, so a step reads a whole table.
 */
final class Scans {
    private static final int POSITIONS = 1 << Slot.POSITION_BITS;

    /** A table is read at most this often in one scan. */
    private static final int MOST_STEPS_PER_SHARD = 32;

    private static final int MOST_STEPS_PER_CALL = 64;
    private static final int USUAL_KEY_LENGTH = 256;

    private final Index index;
    private final Editor editor;
    private final RecordValue view;
    private final Slice keySlice = new Slice();
    private final byte[] keyBytes = new byte[USUAL_KEY_LENGTH];
    private long visited;

    Scans(Engine engine, Editor editor) {
        this.editor = editor;
        index = engine.index();
        view = new RecordValue(engine.slabs());
    }

    long scan(long cursor, int count, Visitor visitor) {
        long end = (long) index.shardCount() * POSITIONS;
        long next = cursor & (end - 1);
        visited = 0;
        try {
            for (int steps = 0; steps == 0 || (next != 0 && visited < count && steps < MOST_STEPS_PER_CALL); steps++) {
                next = (next + step(index.shard(next / POSITIONS), (int) (next % POSITIONS), count, visitor)) % end;
            }
        } catch (WouldBlockException wait) {
            if (visited == 0) {
                throw wait;
            }
        }
        return next;
    }

    /** Visits the keys of some positions, and returns how many positions. */
    private int step(Shard shard, int from, int count, Visitor visitor) {
        editor.lock(shard);
        try {
            long wanted = Math.max(count - visited, 1) * POSITIONS / Math.max(shard.keys(), 1);
            int range = (int) Math.min(Math.max(wanted, POSITIONS / MOST_STEPS_PER_SHARD), POSITIONS - from);
            Table table = shard.table();
            for (int number = 0; number < table.slots() && shard.keys() > 0; number++) {
                long slot = RawMemory.getLong(table.cell(number));
                int position = Slot.position(Slot.print(slot));
                if (slot != 0 && position >= from && position < from + range) {
                    visit(table.itemAt(table.cell(number)), visitor);
                }
            }
            return range;
        } finally {
            view.takeBack();
            keySlice.wrap(keyBytes);
            editor.unlock();
        }
    }

    private void visit(long item, Visitor visitor) {
        if (!editor.hasExpired(Item.expiresAt(item))) {
            int header = Item.header(item);
            int length = Item.keyLength(item, header);
            byte[] bytes = length <= keyBytes.length ? keyBytes : new byte[length];
            RawMemory.copyToArray(Item.key(item, header), bytes, 0, length);
            visited++;
            view.lend(item);
            visitor.visit(keySlice.wrap(bytes, 0, length), view);
        }
    }
}
