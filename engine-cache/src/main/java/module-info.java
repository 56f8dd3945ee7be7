import org.jspecify.annotations.NullMarked;

/** A cache of a fixed size, off the Java heap. Start at {@link dev.pyrope.cache.Cache}. */
@NullMarked
module dev.pyrope.cache {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope;
    requires dev.pyrope.log;

    exports dev.pyrope.cache;
}
