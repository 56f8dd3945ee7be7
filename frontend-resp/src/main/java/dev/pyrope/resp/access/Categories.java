package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Category;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The names by which rules and ACL CAT know each {@link Category}. */
public final class Categories {
    private static final Map<String, Category> BY_NAME =
            Stream.of(Category.values()).collect(Collectors.toMap(Categories::nameOf, category -> category));

    private Categories() {}

    public static String nameOf(Category category) {
        return category.name().toLowerCase(Locale.ROOT);
    }

    /** The name is in lower case. */
    public static @Nullable Category named(String name) {
        return BY_NAME.get(name);
    }
}
