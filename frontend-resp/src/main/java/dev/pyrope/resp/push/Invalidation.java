package dev.pyrope.resp.push;

import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The news that some keys, or all, have changed. One thread uses it, and encodes each form once for all receivers. */
final class Invalidation {
    private static final String CHANNEL = "__redis__:invalidate";

    private final @Nullable Collection<String> keys;
    private @Nullable Message asPush;
    private @Nullable Message asMessage;

    private Invalidation(@Nullable Collection<String> keys) {
        this.keys = keys;
    }

    static Invalidation of(Collection<String> keys) {
        return new Invalidation(keys);
    }

    static Invalidation ofEverything() {
        return new Invalidation(null);
    }

    /** For a RESP3 client. */
    Message asPush() {
        if (asPush == null) {
            asPush = encode(Message.Form.PUSH_ONLY, 3, "invalidate");
        }
        return asPush;
    }

    /** For a RESP2 subscriber. */
    Message asMessage() {
        if (asMessage == null) {
            asMessage = encode(Message.Form.EITHER, 2, "message", CHANNEL);
        }
        return asMessage;
    }

    private Message encode(Message.Form form, int version, String... words) {
        return Message.of(form, version, reply -> {
            reply.array(words.length + 1);
            for (String word : words) {
                reply.bulk(word);
            }
            if (keys == null) {
                reply.nil();
            } else {
                reply.array(keys.size());
                keys.forEach(reply::bulk);
            }
        });
    }
}
