import org.jspecify.annotations.NullMarked;

/** Sockets, TLS, connection limits and back-pressure. Knows no protocol and no engine. */
@NullMarked
module dev.pyrope.net {
    requires static transitive org.jspecify;
    requires jdk.net;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.transport;
    requires io.netty.transport.classes.epoll;
    requires io.netty.transport.classes.io_uring;
    requires io.netty.transport.unix.common;

    exports dev.pyrope.net to
            dev.pyrope.lua,
            dev.pyrope.memcached,
            dev.pyrope.resp,
            dev.pyrope.server;
    exports dev.pyrope.net.netty to
            dev.pyrope.server;
    exports dev.pyrope.net.tls to
            dev.pyrope.server;
}
