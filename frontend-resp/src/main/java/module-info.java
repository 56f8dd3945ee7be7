import org.jspecify.annotations.NullMarked;

/** Redis's protocol and commands. Reaches data only through the engine's public API. */
@NullMarked
module dev.pyrope.resp {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope;
    requires transitive dev.pyrope.net;
    requires dev.pyrope.objects;

    exports dev.pyrope.extension;
    exports dev.pyrope.resp.access to
            dev.pyrope.lua;
    exports dev.pyrope.resp.commands.syntax to
            dev.pyrope.lua;
    exports dev.pyrope.resp.dispatch to
            dev.pyrope.lua;
    exports dev.pyrope.resp.wire to
            dev.pyrope.lua;
    exports dev.pyrope.resp.modules to
            dev.pyrope.server;
    exports dev.pyrope.resp to
            dev.pyrope.lua,
            dev.pyrope.server;
    exports dev.pyrope.resp.rdb to
            dev.pyrope.lua;
    exports dev.pyrope.resp.text to
            dev.pyrope.lua;
    exports dev.pyrope.resp.settings to
            dev.pyrope.lua,
            dev.pyrope.server;

    uses dev.pyrope.extension.Extension;
}
