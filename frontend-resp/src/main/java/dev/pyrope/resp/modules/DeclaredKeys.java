package dev.pyrope.resp.modules;

import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.wire.Request;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The keys that a request names, which are those that ACLs have checked. The store's own check is not enough: it goes by
 * locks, which keys may share, and lets an exclusive transaction use any key.
 */
final class DeclaredKeys {
    /** Among more keys than this, one is found by its hash. */
    private static final int FEW = 8;

    private final Command command;
    private final Request request;
    private final Keys keys;

    /** Whether each key may be changed. */
    private @Nullable Map<ByteBuffer, Boolean> many;

    DeclaredKeys(Command command, Request request, Keys keys) {
        this.command = command;
        this.request = request;
        this.keys = keys;
    }

    void check(Slice key, boolean changes) {
        if (!(keys.size() <= FEW ? isAmongFew(key, changes) : isAmongMany(key, changes))) {
            throw new IllegalStateException(
                    "The command has not declared that it " + (changes ? "writes" : "reads") + " this key");
        }
    }

    private boolean isAmongFew(Slice key, boolean changes) {
        for (int number = 0; number < keys.size(); number++) {
            int offset = request.offset(keys.index(number));
            int end = offset + request.length(keys.index(number));
            if (Arrays.equals(request.array(), offset, end, key.array(), key.offset(), key.offset() + key.length())
                    && (!changes || mayChange(number))) {
                return true;
            }
        }
        return false;
    }

    private boolean isAmongMany(Slice key, boolean changes) {
        if (many == null) {
            many = new HashMap<>();
            for (int number = 0; number < keys.size(); number++) {
                int index = keys.index(number);
                ByteBuffer name = ByteBuffer.wrap(request.array(), request.offset(index), request.length(index));
                many.merge(name, mayChange(number), Boolean::logicalOr);
            }
        }
        Boolean mayChange = many.get(ByteBuffer.wrap(key.array(), key.offset(), key.length()));
        return mayChange != null && (mayChange || !changes);
    }

    private boolean mayChange(int number) {
        return command.keys().get(keys.spec(number)).flags().contains(KeyFlag.RW);
    }
}
