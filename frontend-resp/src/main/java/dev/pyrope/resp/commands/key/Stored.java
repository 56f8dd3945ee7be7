package dev.pyrope.resp.commands.key;

import dev.pyrope.ObjectType;
import dev.pyrope.Reader;
import dev.pyrope.Value;
import dev.pyrope.WrongTypeException;
import dev.pyrope.resp.dispatch.Call;

/** What a key holds, apart from its contents. An absent key has no length and no expiry. */
public final class Stored implements Reader {
    private static final String STRING = "string";

    private boolean exists;
    private boolean holdsObject;
    private String typeName = "none";
    private long footprint;
    private int length;
    private long expiresAt = Value.NO_EXPIRY;

    private Stored() {}

    /** Looks at the key at this index. */
    public static Stored at(Call call, int index) {
        Stored stored = new Stored();
        call.session().read(call.key(index), stored);
        return stored;
    }

    /** Looks at the key at this index, and counts a hit or a miss. */
    public static Stored lookUp(Call call, int index) {
        Stored stored = new Stored();
        call.read(index, stored);
        return stored;
    }

    /** The value's type, as TYPE names it. */
    public static String typeName(Value value) {
        ObjectType<?> type = value.type();
        return type == null ? STRING : type.name();
    }

    /** The bytes that a command writes if it copies the value of its first key. */
    public static long copySize(Call call) {
        Stored stored = at(call, 1);
        return stored.holdsObject ? stored.footprint : stored.length;
    }

    /** As {@link #copySize}, for a command that fails on a collection. */
    public static long stringSize(Call call) {
        return stringSize(call, 1);
    }

    /** The length of the string at this index, or 0 if there is none. */
    public static long stringSize(Call call, int index) {
        return at(call, index).length;
    }

    /** As {@link #copySize}, for a command that gives the value a new record. A large collection is handed over. */
    public static long moveSize(Call call) {
        return at(call, 1).recordSize();
    }

    /** As {@link #moveSize}, for a command that sets an expiry: only a record that has none may lack the room. */
    public static long sizeForExpiry(Call call) {
        Stored stored = at(call, 1);
        return stored.expiresAt == Value.NO_EXPIRY ? stored.recordSize() : 0;
    }

    @Override
    public void read(Value value) {
        exists = true;
        holdsObject = value.type() != null;
        typeName = typeName(value);
        footprint = value.footprint();
        length = holdsObject ? 0 : value.length();
        expiresAt = value.expiresAt();
    }

    public boolean exists() {
        return exists;
    }

    /** Whether the key exists and holds no string. */
    public boolean holdsObject() {
        return holdsObject;
    }

    /** As TYPE names it. */
    public String typeName() {
        return typeName;
    }

    /** The length of the string, or a {@link WrongTypeException} if the key holds something else. */
    public int length() {
        if (holdsObject) {
            throw new WrongTypeException("The key holds a " + typeName);
        }
        return length;
    }

    public long expiresAt() {
        return expiresAt;
    }

    private long recordSize() {
        return holdsObject ? Math.min(footprint, ObjectType.PACKED_SIZE) : length;
    }
}
