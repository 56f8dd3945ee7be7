package dev.pyrope.internal.view;

import dev.pyrope.Codec;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A user's codec behind the checks that a map needs. A null from the codec must not pass for an absent key. */
final class Coder<T> {
    private final Codec<T> codec;
    private final String role;

    /** The role, "key" or "value", is for messages. */
    Coder(Codec<T> codec, String role) {
        this.codec = Objects.requireNonNull(codec, () -> "The " + role + " codec is null");
        this.role = role;
    }

    byte[] encode(T object) {
        Objects.requireNonNull(object, role);
        return Objects.requireNonNull(codec.encode(object), "A codec encoded an object as null");
    }

    /** Null if the object is of another type, and so cannot be in the map. */
    @SuppressWarnings("unchecked") // the codec makes the real cast
    byte @Nullable [] encodeQuery(Object object) {
        try {
            return encode((T) object);
        } catch (ClassCastException e) {
            return null;
        }
    }

    /** Gives the array away: the codec may keep or change it. */
    T decode(byte[] bytes) {
        return Objects.requireNonNull(codec.decode(bytes), "A codec decoded bytes as null");
    }

    @Nullable
    T decodeOrNull(byte @Nullable [] bytes) {
        return bytes == null ? null : decode(bytes);
    }
}
