import org.jspecify.annotations.NullMarked;

/** Pyrope's storage engine. Start at {@link dev.pyrope.Store}. */
@NullMarked
module dev.pyrope {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope.device;
    requires dev.pyrope.log;
    requires jdk.management;

    exports dev.pyrope;
    exports dev.pyrope.internal.callback to
            dev.pyrope.cache;
    exports dev.pyrope.internal.view to
            dev.pyrope.cache;
    exports dev.pyrope.internal.check to
            dev.pyrope.server;

    uses dev.pyrope.ObjectType;
}
