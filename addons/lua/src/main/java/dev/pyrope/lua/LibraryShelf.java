package dev.pyrope.lua;

import dev.pyrope.Keyspace;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.ErrorReply;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/**
 * Keeps each library as a {@link LibraryRecord}, in a keyspace that is no database. Its key is the lowest number that was
 * free, as four big-endian bytes, so a start finds them all by counting, without a scan of the whole index.
 */
final class LibraryShelf {
    private static final String KEYSPACE = "pyrope.functions";

    /** Bounds the search at a start. */
    private static final int MAX_LIBRARIES = 1 << 20;

    private final Keyspace keyspace;
    private final Map<String, Integer> slots = new HashMap<>();
    private final BitSet taken = new BitSet();

    LibraryShelf(Store store) {
        keyspace = store.keyspace(KEYSPACE);
    }

    /** Reads what the store holds. Called once, before any change. */
    List<FunctionLibrary> open() {
        List<FunctionLibrary> found = new ArrayList<>();
        for (int slot = 0; slot < MAX_LIBRARIES && found.size() < keyspace.size(); slot++) {
            byte[] record = keyspace.read(key(slot));
            if (record != null) {
                FunctionLibrary library = LibraryRecord.read(record);
                found.add(library);
                slots.put(library.name(), slot);
                taken.set(slot);
            }
        }
        return found;
    }

    /** Makes all of a change or none of it, inside the command's exclusive transaction, which is one entry of the log. */
    void change(Call call, List<FunctionLibrary> removed, List<FunctionLibrary> added) {
        StoreSession session = call.session();
        int database = call.client().database();
        call.use(database);
        session.select(keyspace);
        try {
            Map<String, Integer> written = write(session, added);
            for (FunctionLibrary library : removed) {
                free(session, Objects.requireNonNull(slots.remove(library.name())));
            }
            slots.putAll(written);
        } finally {
            session.select(call.instance().databases().get(database));
        }
    }

    /** Overwrites nothing, so deleting, which works in a full store, undoes it. */
    private Map<String, Integer> write(StoreSession session, List<FunctionLibrary> libraries) {
        Map<String, Integer> written = new HashMap<>();
        try {
            for (FunctionLibrary library : libraries) {
                int slot = taken.nextClearBit(0);
                if (slot == MAX_LIBRARIES) {
                    throw new ErrorReply("ERR There can't be more than " + MAX_LIBRARIES + " libraries");
                }
                session.upsert(Slice.of(key(slot)), LibraryRecord.write(library));
                taken.set(slot);
                written.put(library.name(), slot);
            }
            return written;
        } catch (RuntimeException refused) {
            written.values().forEach(slot -> free(session, slot));
            throw refused;
        }
    }

    private void free(StoreSession session, int slot) {
        session.delete(Slice.of(key(slot)));
        taken.clear(slot);
    }

    private static byte[] key(int slot) {
        return ByteBuffer.allocate(Integer.BYTES).putInt(slot).array();
    }
}
