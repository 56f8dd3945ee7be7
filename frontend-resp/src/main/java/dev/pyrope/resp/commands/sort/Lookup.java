package dev.pyrope.resp.commands.sort;

import static dev.pyrope.objects.CollectionType.HASH;
import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.ObjectType;
import dev.pyrope.Reader;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.objects.HashValue;
import dev.pyrope.resp.dispatch.Call;
import java.nio.ByteBuffer;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A pattern of BY or GET. In {@code weight:*} and {@code row:*->field} the element takes the star's place in a key. The
 * pattern {@code #} gives the element itself, and any other gives nothing.
 */
final class Lookup {
    static final Lookup ELEMENT = new Lookup("#");

    private final boolean isElement;
    private final boolean reachesKeys;
    private final byte[] prefix;
    private final byte[] suffix;
    private final @Nullable Slice field;

    Lookup(String pattern) {
        int star = pattern.indexOf('*');
        int arrow = pattern.indexOf("->", star + 1);
        boolean hasField = arrow >= 0 && arrow + 2 < pattern.length();
        isElement = pattern.equals("#");
        reachesKeys = star >= 0;
        prefix = pattern.substring(0, Math.max(star, 0)).getBytes(ISO_8859_1);
        suffix =
                pattern.substring(star + 1, hasField ? arrow : pattern.length()).getBytes(ISO_8859_1);
        field = hasField ? Slice.of(pattern.substring(arrow + 2).getBytes(ISO_8859_1)) : null;
    }

    boolean reachesKeys() {
        return reachesKeys;
    }

    /** Null if the key or the field is absent, or the key holds another type. */
    byte @Nullable [] find(Call call, byte[] element) {
        if (!reachesKeys) {
            return isElement ? element : null;
        }
        long length = (long) prefix.length + element.length + suffix.length;
        if (length > Value.MAX_LENGTH) {
            return null;
        }
        Slice key = Slice.of(ByteBuffer.allocate((int) length)
                .put(prefix)
                .put(element)
                .put(suffix)
                .array());
        Finding finding = new Finding();
        call.countLookup(key, call.session().read(key, finding));
        if (field != null && finding.isHash) {
            HASH.read(call.session(), key, finding);
        }
        return finding.bytes;
    }

    private final class Finding implements Reader, Consumer<HashValue> {
        byte @Nullable [] bytes;
        boolean isHash;

        @Override
        public void read(Value value) {
            ObjectType<?> type = value.type();
            isHash = type != null && type.name().equals(HASH.name());
            bytes = type == null && field == null ? value.toByteArray() : null;
        }

        @Override
        public void accept(HashValue hash) {
            Slice value = hash.get(Objects.requireNonNull(field));
            bytes = value == null ? null : value.toByteArray();
        }
    }
}
