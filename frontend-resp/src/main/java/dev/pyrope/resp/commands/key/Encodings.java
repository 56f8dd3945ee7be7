package dev.pyrope.resp.commands.key;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.Value;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.settings.LiveSettings;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.text.Decimal;

/** The name of the encoding that Redis would give a value. Tools and tests ask for it; Pyrope's own forms differ. */
final class Encodings {
    /** The longest string that Redis keeps inside its object header. */
    private static final int MAX_EMBEDDED = 44;

    /** Redis's default limits, which are those of {@link HashValue#isOrdered} and {@link SetValue#isOrdered}. */
    private static final int ORDERED_SIZE = 512;

    private static final int ORDERED_LENGTH = 64;

    private final Call call;
    private final int index;
    private final LiveSettings settings;
    private String name = "";
    private int longest;
    private boolean allIntegers = true;

    private Encodings(Call call, int index) {
        this.call = call;
        this.index = index;
        settings = call.instance().settings();
    }

    /** The key at this index must exist, and be locked by a transaction. */
    static String of(Call call, int index, String type) {
        return new Encodings(call, index).name(type);
    }

    private String name(String type) {
        StoreSession session = call.session();
        Slice key = call.key(index);
        switch (type) {
            case "string" -> session.read(key, value -> name = ofString(value));
            case "hash" ->
                CollectionType.HASH.read(session, key, hash -> name = isCompact(hash) ? "listpack" : "hashtable");
            case "set" -> CollectionType.SET.read(session, key, set -> name = isCompact(set) ? "intset" : "hashtable");
            case "zset" ->
                CollectionType.SORTED_SET.read(session, key, set -> name = isCompact(set) ? "listpack" : "skiplist");
            case "list" -> name = "quicklist";
            case "stream" -> name = "stream";
            default -> name = "raw"; // as for a module's type
        }
        return name;
    }

    private static String ofString(Value value) {
        if (value.length() > MAX_EMBEDDED) {
            return "raw";
        }
        return Decimal.isValid(value.toByteArray(), 0, value.length()) ? "int" : "embstr";
    }

    /** Redis never goes back to a compact encoding. A hash remembers having outgrown the default limits, and no others. */
    private boolean isCompact(HashValue hash) {
        long maxSize = settings.get(Setting.HASH_MAX_LISTPACK_ENTRIES);
        long maxLength = settings.get(Setting.HASH_MAX_LISTPACK_VALUE);
        if (hash.size() > maxSize || (!hash.isOrdered() && maxSize <= ORDERED_SIZE && maxLength <= ORDERED_LENGTH)) {
            return false;
        }
        hash.forEach((field, value) -> longest = Math.max(longest, Math.max(field.length(), value.length())));
        return longest <= maxLength;
    }

    private boolean isCompact(SetValue set) {
        long maxSize = settings.get(Setting.SET_MAX_INTSET_ENTRIES);
        if (set.size() > maxSize || (!set.isOrdered() && maxSize <= ORDERED_SIZE)) {
            return false;
        }
        set.forEach(member -> allIntegers &= Decimal.isValid(member.array(), member.offset(), member.length()));
        return allIntegers;
    }

    private boolean isCompact(SortedSetValue set) {
        if (set.size() > settings.get(Setting.ZSET_MAX_LISTPACK_ENTRIES)) {
            return false;
        }
        set.forEach((member, score) -> longest = Math.max(longest, member.length()));
        return longest <= settings.get(Setting.ZSET_MAX_LISTPACK_VALUE);
    }
}
