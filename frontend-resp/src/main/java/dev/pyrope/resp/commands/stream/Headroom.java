package dev.pyrope.resp.commands.stream;

import dev.pyrope.ObjectType;
import dev.pyrope.StoreFullException;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.PerServer;

/**
 * What consumers may still add to a stream. A full store doesn't stop them, so this does, at a size that XADD can't bring
 * a stream to: there is always room to drain one.
 *
 * @param entries how many more may become pending
 */
record Headroom(long entries) {
    private static final int BYTES_OF_A_PENDING_ENTRY = 64;

    /** Beyond where an object stops growing, and short of the 2 GiB at which it could not be serialized. */
    private static final long MAX_SIZE = ObjectType.MAX_SIZE + (256L << 20);

    private static final PerServer<Long> CEILING = new PerServer<>(
            instance -> Math.min(MAX_SIZE, instance.store().stats().memoryLimit()));

    /** For the key at this index. It reads the key, so no callback may ask. */
    static Headroom of(Call call, int key) {
        long[] free = {CEILING.of(call.instance())};
        call.session().read(call.key(key), value -> free[0] -= value.footprint());
        return new Headroom(free[0] / BYTES_OF_A_PENDING_ENTRY);
    }

    /** Throws if there is none. */
    void require() {
        if (entries <= 0) {
            throw new StoreFullException(
                    "The stream has no room for more consumers or pending entries: acknowledge or trim some", false);
        }
    }
}
