package dev.pyrope.resp.commands.key;

import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.resp.dispatch.Call;

/** What a key holds, apart from its bytes. An absent key has no length and no expiry. */
public final class Stored implements Reader {
    private boolean exists;
    private int length;
    private long expiresAt = Value.NO_EXPIRY;

    private Stored() {}

    /** Looks at the key at this index. */
    public static Stored at(Call call, int index) {
        Stored stored = new Stored();
        call.session().read(call.key(index), stored);
        return stored;
    }

    /** Looks at the command's first key, and counts a hit or a miss. */
    public static Stored lookUp(Call call) {
        Stored stored = at(call, 1);
        call.countLookup(stored.exists);
        return stored;
    }

    /** The bytes that a command writes if it copies the value of its first key. */
    public static long copySize(Call call) {
        return at(call, 1).length;
    }

    /** As {@link #copySize}, for a command that sets an expiry: only a record that has none may lack the room. */
    public static long copySizeForExpiry(Call call) {
        Stored stored = at(call, 1);
        return stored.expiresAt == Value.NO_EXPIRY ? stored.length : 0;
    }

    @Override
    public void read(Value value) {
        exists = true;
        length = value.length();
        expiresAt = value.expiresAt();
    }

    public boolean exists() {
        return exists;
    }

    public int length() {
        return length;
    }

    public long expiresAt() {
        return expiresAt;
    }
}
