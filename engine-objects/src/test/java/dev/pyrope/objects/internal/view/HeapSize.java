package dev.pyrope.objects.internal.view;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/** Weighs Pyrope's objects, arrays and maps as HotSpot lays them out with compressed references. Of others, the shell. */
final class HeapSize {
    private static final int MAP_ENTRY = 40;

    private HeapSize() {}

    static long of(Object root) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> waiting = new ArrayDeque<>(List.of(root));
        long total = 0;
        while (!waiting.isEmpty()) {
            Object next = waiting.pop();
            if (seen.add(next) && !(next instanceof Enum<?>)) {
                long size = next.getClass().isArray() ? array(next, waiting) : object(next, waiting);
                total += (size + 7) & -8;
            }
        }
        return total;
    }

    private static long array(Object array, Deque<Object> waiting) {
        if (array instanceof Object[] references) {
            Arrays.stream(references).filter(Objects::nonNull).forEach(waiting::push);
        }
        return 16 + (long) Array.getLength(array) * width(array.getClass().getComponentType());
    }

    private static long object(Object object, Deque<Object> waiting) {
        long size = 12;
        if (object instanceof Map<?, ?> map) {
            size += (long) MAP_ENTRY * map.size();
            waiting.addAll(map.keySet());
            waiting.addAll(map.values());
        }
        for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
            for (Field field : type.getDeclaredFields()) {
                if (!Modifier.isStatic(field.getModifiers())) {
                    size += width(field.getType());
                    follow(field, object, waiting);
                }
            }
        }
        return size;
    }

    private static void follow(Field field, Object object, Deque<Object> waiting) {
        try {
            if (!field.getType().isPrimitive() && field.trySetAccessible() && field.get(object) != null) {
                waiting.push(field.get(object));
            }
        } catch (IllegalAccessException impossible) {
            throw new LinkageError(field.toString(), impossible);
        }
    }

    private static int width(Class<?> type) {
        return switch (type.getName()) {
            case "byte", "boolean" -> 1;
            case "short", "char" -> 2;
            case "long", "double" -> 8;
            default -> 4;
        };
    }
}
