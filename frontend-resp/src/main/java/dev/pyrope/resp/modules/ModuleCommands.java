package dev.pyrope.resp.modules;

import dev.pyrope.resp.Settings;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.lang.System.Logger.Level;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.stream.IntStream;

/** MODULE. */
public final class ModuleCommands {
    private static final System.Logger LOG = System.getLogger(ModuleCommands.class.getName());

    private final Settings settings;

    private ModuleCommands(Settings settings) {
        this.settings = settings;
    }

    public static void register(CommandTable table, Settings settings) {
        ModuleCommands commands = new ModuleCommands(settings);
        Containers.add(table, "module", "Lists and loads modules.");
        table.add(Command.command("module|list", 2, "", "Lists the loaded modules.")
                .flags(Flag.ADMIN, Flag.NOSCRIPT)
                .tips("nondeterministic_output_order")
                .runs(call -> Modules.of(call.instance()).describe(call.reply())));
        table.add(commands.guarded("module|load", -3, "path [argument...]", "Loads a module from a jar.")
                .scope(Scope.DATABASE) // so that an EXEC that holds it leaves the event loop too
                .runs(call -> load(call, 3)));
        table.add(commands.guarded(
                        "module|loadex",
                        -3,
                        "path [CONFIG name value]... [ARGS argument...]",
                        "Loads a module from a jar. CONFIG is refused, because modules have no options.")
                .scope(Scope.DATABASE)
                .runs(ModuleCommands::loadWithOptions));
        table.add(commands.guarded(
                        "module|unload", 3, "name", "Is refused, because a module stays until the server stops.")
                .runs(ModuleCommands::unload));
    }

    private Command.Builder guarded(String name, int arity, String syntax, String summary) {
        return Command.command(name, arity, syntax, summary)
                .flags(Flag.ADMIN, Flag.NOSCRIPT, Flag.NO_ASYNC_LOADING)
                .guard(this::checkAllowed);
    }

    private static void loadWithOptions(Call call) {
        Request request = call.request();
        if (request.count() > 3 && !request.is(3, "args")) {
            throw request.is(3, "config")
                    ? new ErrorReply("ERR Error loading the extension. Modules have no options here; use ARGS.")
                    : ErrorReply.syntax();
        }
        load(call, 4);
    }

    private static void load(Call call, int firstArgument) {
        if (call.moveToWorker()) {
            return;
        }
        List<String> words = IntStream.range(2, call.request().count())
                .filter(index -> index == 2 || index >= firstArgument)
                .mapToObj(index -> Utf8.decode(call.request().text(index)))
                .toList();
        try {
            LoadedModule module = LoadedModule.of(words, loaded -> loaded.register(call.instance()));
            LOG.log(Level.INFO, "Loaded the module " + module.name() + " from " + module.path());
        } catch (ModuleException failure) {
            LOG.log(Level.WARNING, "MODULE LOAD " + failure.getMessage());
            throw new ErrorReply("ERR Error loading the extension. Please check the server logs.");
        }
        call.reply().ok();
    }

    private static void unload(Call call) {
        boolean isLoaded =
                Modules.of(call.instance()).named(call.request().text(2)).isPresent();
        throw new ErrorReply("ERR Error unloading module: "
                + (isLoaded ? "a module stays until the server stops" : "no such module with that name"));
    }

    private void checkAllowed(Call call) {
        String allowed = settings.values().getOrDefault("enable-module-command", "no");
        if (!allowed.equals("yes") && !(allowed.equals("local") && isLocal(call.client()))) {
            throw new ErrorReply("ERR MODULE command not allowed. If the enable-module-command option is set to"
                    + " \"local\", you can run it from a local connection, otherwise you need to set this option in the"
                    + " configuration file, and then restart the server.");
        }
    }

    private static boolean isLocal(Client client) {
        return !(client.connection().remoteAddress() instanceof InetSocketAddress peer)
                || peer.getAddress().isLoopbackAddress();
    }
}
