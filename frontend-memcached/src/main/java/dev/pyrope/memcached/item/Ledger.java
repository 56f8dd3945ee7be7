package dev.pyrope.memcached.item;

import dev.pyrope.memcached.Backend;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * What must outlive a restart besides the items. Safe from any thread. A change may wait for the device.
 *
 * <pre>
 * | format of the items: 4 | limit of the cas tokens: 8 | time of the pending flush, or 0: 8 |
 * </pre>
 */
final class Ledger {
    static final long NO_FLUSH = 0;

    private static final int FORMAT = 1;
    private static final int LENGTH = Integer.BYTES + 2 * Long.BYTES;

    private final Backend backend;
    private volatile long tokenLimit;
    private volatile long flushAt;

    Ledger(Backend backend) {
        this.backend = backend;
        byte[] saved = backend.loadState();
        if (saved != null) {
            ByteBuffer state = ByteBuffer.wrap(saved).order(ByteOrder.LITTLE_ENDIAN);
            if (saved.length != LENGTH || state.getInt() != FORMAT) {
                throw new IllegalStateException("The memcached items were stored by a newer version of Pyrope");
            }
            tokenLimit = state.getLong();
            flushAt = state.getLong();
        }
    }

    /** No cas token reaches this. */
    long tokenLimit() {
        return tokenLimit;
    }

    /** The first millisecond in which the items stored before it are gone. */
    long flushAt() {
        return flushAt;
    }

    synchronized void raiseTokenLimit(long limit) {
        save(limit, flushAt, true);
    }

    synchronized void setFlushAt(long time) {
        if (time != flushAt) {
            save(tokenLimit, time, false);
        }
    }

    /** Writes the state again if the engine has evicted it. Looking for it also keeps it from seeming unused. */
    synchronized void restore() {
        if (backend.loadState() == null) {
            save(tokenLimit, flushAt, false);
        }
    }

    private void save(long limit, long time, boolean sync) {
        ByteBuffer state = ByteBuffer.allocate(LENGTH).order(ByteOrder.LITTLE_ENDIAN);
        backend.saveState(state.putInt(FORMAT).putLong(limit).putLong(time).array(), sync);
        tokenLimit = limit;
        flushAt = time;
    }
}
