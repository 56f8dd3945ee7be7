import org.jspecify.annotations.NullMarked;

/** Lua scripts and functions for the Redis server. */
@NullMarked
@SuppressWarnings({"module", "requires-automatic"}) // the server is built later, and the binding has only a name
module dev.pyrope.lua {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope.resp;
    requires party.iroiro.luajava;
    requires party.iroiro.luajava.lua51;

    exports dev.pyrope.lua to
            dev.pyrope.server;
}
