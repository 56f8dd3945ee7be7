package dev.pyrope.resp.commands;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.Settings;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.LinkedHashMap;
import java.util.Map;

/** CONFIG, over the server's {@link Settings}. */
final class ConfigCommands {
    private final Instance instance;
    private final Settings settings;

    ConfigCommands(Instance instance, Settings settings) {
        this.instance = instance;
        this.settings = settings;
        followSettings();
    }

    void register(CommandTable table) {
        Containers.add(table, "config", "Reads and changes the server's options.");
        table.add(config("get", -3, "pattern...", "Returns the options whose names match.")
                .runs(this::get));
        table.add(config("set", -4, "<option value>...", "Changes all of these options, or none.")
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .runs(this::set));
    }

    private static Command.Builder config(String name, int arity, String syntax, String summary) {
        return command("config|" + name, arity, syntax, summary).flags(ADMIN, NOSCRIPT, LOADING, STALE);
    }

    private void get(Call call) {
        Request request = call.request();
        Map<String, String> values = settings.values();
        Map<String, String> spellings = new LinkedHashMap<>(); // a plain name is repeated as the client wrote it
        for (int index = 2; index < request.count(); index++) {
            String pattern = request.text(index);
            if (values.containsKey(request.lowerCase(index))) {
                spellings.putIfAbsent(request.lowerCase(index), pattern);
            } else {
                values.keySet().stream()
                        .filter(Glob.forNames(pattern))
                        .forEach(name -> spellings.putIfAbsent(name, name));
            }
        }
        call.reply().map(spellings.size());
        spellings.forEach((name, spelling) -> call.reply().entry(spelling, Utf8.encode(values.getOrDefault(name, ""))));
    }

    private void set(Call call) {
        Request request = call.request();
        if (request.count() % 2 != 0) {
            throw ErrorReply.syntax();
        }
        Map<String, String> known = settings.values();
        Map<String, String> changes = new LinkedHashMap<>();
        for (int index = 2; index < request.count(); index += 2) {
            String name = request.lowerCase(index);
            if (!known.containsKey(name)) {
                throw new ErrorReply(
                        "ERR Unknown option or number of arguments for CONFIG SET - '" + request.excerpt(index) + "'");
            }
            if (!settings.isMutable(name)) {
                throw failure(request.text(index), "can't set immutable config");
            }
            if (changes.put(name, Utf8.decode(request.text(index + 1))) != null) {
                throw failure(request.text(index), "duplicate parameter");
            }
        }
        try {
            settings.set(changes);
        } catch (Settings.Rejected rejected) {
            throw failure(rejected.option(), Utf8.encode(String.valueOf(rejected.getMessage())));
        }
        followSettings();
        call.reply().ok();
    }

    /** Synchronized, so that of two changes at once the later value stays. */
    private synchronized void followSettings() {
        String limit = settings.values().get("proto-max-bulk-len");
        if (limit != null) {
            instance.maxStringLength(Long.parseLong(limit));
        }
    }

    private static ErrorReply failure(String option, String reason) {
        return new ErrorReply("ERR CONFIG SET failed (possibly related to argument '" + option + "') - " + reason);
    }
}
