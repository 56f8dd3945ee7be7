package dev.pyrope.resp.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.wire.Request;
import java.util.Set;

/** A pattern of keys or channels, and what may be done with those that match. */
record Grant(String pattern, Glob glob, int rights) {
    static final int READ = 1;
    static final int WRITE = 2;
    static final int BOTH = READ | WRITE;

    Grant(String pattern, int rights) {
        this(pattern, new Glob(pattern.getBytes(ISO_8859_1)), rights);
    }

    /** What a command needs of a key. One that only tells of the key, as STRLEN does, needs neither in particular. */
    static int neededFor(Set<KeyFlag> flags) {
        boolean writes =
                flags.contains(KeyFlag.UPDATE) || flags.contains(KeyFlag.INSERT) || flags.contains(KeyFlag.DELETE);
        return (flags.contains(KeyFlag.ACCESS) ? READ : 0) | (writes ? WRITE : 0);
    }

    boolean gives(int needed) {
        return (rights & needed) == needed;
    }

    boolean matches(Request request, int index) {
        return glob.matches(request.array(), request.offset(index), request.length(index));
    }

    String asKeyRule() {
        return (rights == BOTH ? "~" : rights == READ ? "%R~" : "%W~") + pattern;
    }
}
