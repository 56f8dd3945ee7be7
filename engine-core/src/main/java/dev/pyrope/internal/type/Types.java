package dev.pyrope.internal.type;

import dev.pyrope.ObjectType;
import dev.pyrope.StorageException;
import dev.pyrope.WrongTypeException;
import dev.pyrope.internal.log.Header;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The types that a store knows. One gets the number that its records carry when it is first stored. */
public final class Types {
    private static final int LONGEST_NAME = 255;

    /** Replaced under this object's lock. */
    private volatile Map<String, ObjectType<?>> byName;

    /** The type with the number 1 comes first. Written under this object's lock. */
    private volatile List<ObjectType<?>> numbered;

    /** Takes over the numbers that a checkpoint has given out. */
    public Types(Map<String, ObjectType<?>> byName, List<String> stored) {
        this.byName = byName;
        numbered = stored.stream().<ObjectType<?>>map(this::named).toList();
    }

    /** The given types, and those of other names that the class path or the module path offers. */
    public static Map<String, ObjectType<?>> collect(List<ObjectType<?>> given) {
        Map<String, ObjectType<?>> types = new HashMap<>();
        for (ObjectType<?> type : given) {
            if (types.put(checkName(type), type) != null) {
                throw nameClash(type);
            }
        }
        for (ObjectType<?> type : ServiceLoader.load(ObjectType.class)) {
            types.putIfAbsent(checkName(type), type);
        }
        return checkCount(types);
    }

    /** Learns all of these types, or none. */
    public synchronized void learn(List<? extends ObjectType<?>> more) {
        Map<String, ObjectType<?>> types = new HashMap<>(byName);
        for (ObjectType<?> type : more) {
            ObjectType<?> known = types.putIfAbsent(checkName(type), type);
            if (known != null && !isSame(known, type)) {
                throw nameClash(type);
            }
        }
        byName = checkCount(types);
    }

    /** A type that the store's files name. */
    public ObjectType<?> named(String name) {
        ObjectType<?> type = byName.get(name);
        if (type == null) {
            int colon = name.indexOf(':');
            String reason = "it has objects of the type \"" + name + "\", "
                    + (colon > 0
                            ? "whose module \"" + name.substring(0, colon) + "\" is not loaded"
                            : "which is neither on the class path nor given to Store.Builder.objectType");
            throw new StorageException("The store can't be opened: " + reason, new IOException(reason));
        }
        return type;
    }

    /** The type of a record that holds an object. */
    public ObjectType<?> of(long header) {
        return numbered.get(Header.type(header) - 1);
    }

    /** Throws unless a live record holds an object of this type. */
    public void checkHolds(long header, ObjectType<?> type) {
        if (!Header.isObject(header) || !isSame(of(header), type)) {
            throw mismatch(Header.isObject(header) ? of(header) : null, type);
        }
    }

    public void checkKnown(ObjectType<?> type) {
        ObjectType<?> known = byName.get(type.name());
        if (known == null || !isSame(known, type)) {
            throw new IllegalArgumentException(
                    "The object type \"" + type.name() + "\" was not given to Store.Builder.objectType");
        }
    }

    /** The number of a type that is {@linkplain #checkKnown known}. */
    public int numberOf(ObjectType<?> type) {
        int number = find(type);
        return number != 0 ? number : add(type);
    }

    /** In the order of their numbers. */
    public List<String> names() {
        return numbered.stream().map(ObjectType::name).toList();
    }

    /** Null stands for bytes. */
    public static WrongTypeException mismatch(@Nullable ObjectType<?> held, @Nullable ObjectType<?> wanted) {
        return new WrongTypeException("The key holds " + describe(held) + ", not " + describe(wanted));
    }

    private synchronized int add(ObjectType<?> type) {
        if (find(type) == 0) {
            numbered = Stream.concat(numbered.stream(), Stream.of(named(type.name())))
                    .toList();
        }
        return find(type);
    }

    private int find(ObjectType<?> type) {
        List<ObjectType<?>> types = numbered;
        for (int index = 0; index < types.size(); index++) {
            if (isSame(types.get(index), type)) {
                return index + 1;
            }
        }
        return 0;
    }

    /** The service loader makes instances of its own. */
    private static boolean isSame(ObjectType<?> one, ObjectType<?> other) {
        return one.getClass() == other.getClass() && one.name().equals(other.name());
    }

    private static String describe(@Nullable ObjectType<?> type) {
        return type == null ? "bytes" : "an object of the type \"" + type.name() + "\"";
    }

    private static IllegalArgumentException nameClash(ObjectType<?> type) {
        return new IllegalArgumentException("Two object types have the name \"" + type.name() + "\"");
    }

    private static Map<String, ObjectType<?>> checkCount(Map<String, ObjectType<?>> types) {
        if (types.size() > Header.MAX_TYPE) {
            throw new IllegalArgumentException("A store can't have more than " + Header.MAX_TYPE + " object types");
        }
        return Map.copyOf(types);
    }

    private static String checkName(ObjectType<?> type) {
        if (type.name().isEmpty() || type.name().length() > LONGEST_NAME) {
            throw new IllegalArgumentException(
                    "The name of " + type.getClass() + " must have 1 to " + LONGEST_NAME + " characters");
        }
        return type.name();
    }
}
