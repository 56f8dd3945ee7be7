package dev.pyrope.internal.write;

import dev.pyrope.ChangeListener;
import dev.pyrope.KeyChange;
import dev.pyrope.ObjectType;
import dev.pyrope.internal.callback.Lent;
import dev.pyrope.internal.keyspace.Contents;
import dev.pyrope.internal.keyspace.Keyspaces;
import dev.pyrope.internal.log.Header;
import dev.pyrope.internal.log.Key;
import dev.pyrope.internal.type.Types;
import java.lang.System.Logger.Level;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store's {@link ChangeListener}s. */
public final class Listeners {
    private static final ChangeListener[] NOBODY = {};

    private final Keyspaces keyspaces;
    private final Types types;

    /** Written under this object's lock. */
    private volatile ChangeListener[] all = NOBODY;

    public Listeners(Keyspaces keyspaces, Types types) {
        this.keyspaces = keyspaces;
        this.types = types;
    }

    public synchronized void add(ChangeListener listener) {
        all = Stream.concat(Arrays.stream(all), Stream.of(listener)).toArray(ChangeListener[]::new);
    }

    public synchronized void remove(ChangeListener listener) {
        List<ChangeListener> rest = new ArrayList<>(Arrays.asList(all));
        rest.remove(listener);
        all = rest.toArray(NOBODY);
    }

    public void tell(Consumer<ChangeListener> news) {
        for (ChangeListener listener : all) {
            try {
                news.accept(listener);
            } catch (RuntimeException | Error e) {
                System.getLogger("dev.pyrope").log(Level.WARNING, "A change listener failed", e);
            }
        }
    }

    boolean isEmpty() {
        return all.length == 0;
    }

    /** The header is that of the key's record, or 0 if the key is gone. */
    void tell(KeyChange.Kind kind, Contents contents, Key key, long header) {
        String keyspace = keyspaces.withNumber(contents.owner()).name();
        Change change = new Change(kind, keyspace, key, Header.isObject(header) ? types.of(header) : null);
        tell(listener -> listener.onChange(change));
        change.takeBack();
    }

    private static final class Change extends Lent implements KeyChange {
        private final Kind kind;
        private final String keyspace;
        private final Key key;
        private final @Nullable ObjectType<?> type;

        Change(Kind kind, String keyspace, Key key, @Nullable ObjectType<?> type) {
            this.kind = kind;
            this.keyspace = keyspace;
            this.key = key;
            this.type = type;
            lend();
        }

        @Override
        public Kind kind() {
            return kind;
        }

        @Override
        public String keyspace() {
            return keyspace;
        }

        @Override
        public byte[] key() {
            checkLent();
            return key.toByteArray();
        }

        @Override
        public @Nullable ObjectType<?> type() {
            return type;
        }
    }
}
