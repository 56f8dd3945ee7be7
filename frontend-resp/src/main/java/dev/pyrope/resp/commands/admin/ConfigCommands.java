package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.Settings;
import dev.pyrope.resp.StorageSettings;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Failures;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.storage.Persistence;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** CONFIG, over the server's {@link Settings}. */
public final class ConfigCommands {
    /** The options that choose the store's durability. */
    private static final List<String> DURABILITY = List.of("appendonly", "appendfsync", "save");

    private final Instance instance;
    private final Persistence persistence;
    private final Settings settings;

    public ConfigCommands(Instance instance, Persistence persistence, Settings settings) {
        this.instance = instance;
        this.persistence = persistence;
        this.settings = settings;
        followLimit(settings.values());
    }

    public void register(CommandTable table) {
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
        CompletableFuture<Void> inForce = change(changes);
        String cause =
                DURABILITY.stream().filter(changes::containsKey).findFirst().orElse(null);
        if (cause == null) {
            call.reply().ok();
            return;
        }
        changes.replaceAll((name, value) -> known.getOrDefault(name, value));
        call.replyWhenKnown(
                inForce.handle((done, failure) -> failure == null ? Reply::ok : undo(changes, cause, failure)));
    }

    /** Puts back the old values, because the store could not take the new durability. */
    @SuppressWarnings("FutureReturnValueIgnored") // The store has the old durability still.
    private Consumer<Reply> undo(Map<String, String> old, String cause, Throwable failure) {
        change(old);
        return reply -> reply.error(failure(cause, Failures.reason(failure)).line());
    }

    /** Synchronized, so that of two changes at once the later value stays. */
    private synchronized CompletableFuture<Void> change(Map<String, String> changes) {
        try {
            settings.set(changes);
        } catch (Settings.Rejected rejected) {
            throw failure(rejected.option(), Failures.reason(rejected));
        }
        Map<String, String> values = settings.values();
        followLimit(values);
        return persistence.follow(StorageSettings.of(values));
    }

    private void followLimit(Map<String, String> values) {
        String limit = values.get("proto-max-bulk-len");
        if (limit != null) {
            instance.maxStringLength(Long.parseLong(limit));
        }
    }

    private static ErrorReply failure(String option, String reason) {
        return new ErrorReply("ERR CONFIG SET failed (possibly related to argument '" + option + "') - " + reason);
    }
}
