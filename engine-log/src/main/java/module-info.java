import org.jspecify.annotations.NullMarked;

/** Raw memory, epochs, the record layout and the hybrid log. No part of Pyrope's API. */
@NullMarked
module dev.pyrope.log {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope.device;
    requires jdk.unsupported;
    requires org.lz4.java;

    exports dev.pyrope.internal.disk to
            dev.pyrope;
    exports dev.pyrope.internal.epoch to
            dev.pyrope,
            dev.pyrope.cache;
    exports dev.pyrope.internal.file to
            dev.pyrope;
    exports dev.pyrope.internal.log to
            dev.pyrope,
            dev.pyrope.cache;
    exports dev.pyrope.internal.memory to
            dev.pyrope,
            dev.pyrope.cache;
    exports dev.pyrope.internal.oplog to
            dev.pyrope;
}
