import org.jspecify.annotations.NullMarked;

/** memcached's text, meta and binary protocols, over any engine's sessions. */
@NullMarked
module dev.pyrope.memcached {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope;
    requires transitive dev.pyrope.net;

    exports dev.pyrope.memcached.udp to
            dev.pyrope.server;
    exports dev.pyrope.memcached to
            dev.pyrope.server;
}
