package dev.pyrope.lua;

import dev.pyrope.resp.dispatch.Flag;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a script's shebang, or a function's registration, declares. */
enum ScriptFlag {
    NO_WRITES,
    ALLOW_OOM,
    ALLOW_STALE,
    NO_CLUSTER,
    ALLOW_CROSS_SLOT_KEYS;

    static @Nullable ScriptFlag named(String label) {
        return Arrays.stream(values())
                .filter(flag -> flag.label().equals(label))
                .findAny()
                .orElse(null);
    }

    /** The flags of a request that runs a script, given its row's. Null declares nothing. */
    static Set<Flag> ofRequest(Set<Flag> row, @Nullable Set<ScriptFlag> declared) {
        if (declared == null) {
            return row;
        }
        Set<Flag> flags = EnumSet.copyOf(row);
        flags.remove(Flag.MAY_REPLICATE);
        if (!declared.contains(ALLOW_STALE)) {
            flags.remove(Flag.STALE);
        }
        if (!declared.contains(NO_WRITES)) {
            flags.add(Flag.WRITE);
            if (!declared.contains(ALLOW_OOM)) {
                flags.add(Flag.DENYOOM);
            }
        }
        return flags;
    }

    String label() {
        return name().toLowerCase(Locale.ROOT).replace('_', '-');
    }
}
