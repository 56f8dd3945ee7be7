import org.jspecify.annotations.NullMarked;

/** The command line and the server process. Exports nothing. */
@NullMarked
module dev.pyrope.server {
    requires static org.jspecify;
    requires dev.pyrope.cache;
    requires dev.pyrope.lua;
    requires dev.pyrope.memcached;
    requires dev.pyrope.resp;
    requires java.logging;
    requires jdk.management;
}
