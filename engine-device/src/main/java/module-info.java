import org.jspecify.annotations.NullMarked;

/** Storage for append-only segments. Start at {@link dev.pyrope.device.Device}. */
@NullMarked
module dev.pyrope.device {
    requires static transitive org.jspecify;

    exports dev.pyrope.device;
}
