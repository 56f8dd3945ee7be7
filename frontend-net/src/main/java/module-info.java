import org.jspecify.annotations.NullMarked;

/** Sockets, connection limits and back-pressure. Knows no protocol and no engine. */
@NullMarked
module dev.pyrope.net {
    requires static transitive org.jspecify;

    exports dev.pyrope.net to
            dev.pyrope.resp,
            dev.pyrope.server;
}
