package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.StorageSettings;
import dev.pyrope.resp.access.StoredUsers;
import dev.pyrope.resp.access.Users;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Failures;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.storage.Persistence;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLException;

/** CONFIG, over the server's {@link Settings}. */
final class ConfigCommands {
    /** The options that choose the store's durability. */
    private static final List<String> DURABILITY = List.of("appendonly", "appendfsync", "save");

    /** The options that decide who may connect without logging in. */
    private static final List<String> ADMISSION = List.of(Setting.REQUIREPASS.name(), Setting.PROTECTED_MODE.name());

    private static final List<String> ADDRESSES = List.of("port", "bind");
    private static final String TLS_PREFIX = "tls-";

    private final Instance instance;
    private final Persistence persistence;
    private final Settings settings;
    private final Host host;

    /** Runs what waits for a file or a socket, even if its client has left. Its one thread ends when idle. */
    private final Executor errands = new ThreadPoolExecutor(
            0, 1, 1, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> new Thread(task, "pyrope-config"));

    ConfigCommands(Instance instance, Persistence persistence, Settings settings, Host host) {
        this.instance = instance;
        this.persistence = persistence;
        this.settings = settings;
        this.host = host;
    }

    void register(CommandTable table, Figures figures) {
        Containers.add(table, "config", "Reads and changes the server's options.");
        table.add(config("get", -3, "pattern...", "Returns the options whose names match.")
                .runs(this::get));
        table.add(config("set", -4, "<option value>...", "Changes all of these options, or none.")
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .runs(this::set));
        table.add(config("rewrite", 2, "", "Makes the configuration file give the present options.")
                .runs(this::rewrite));
        table.add(config("resetstat", 2, "", "Starts the counts of INFO again from zero.")
                .runs(call -> {
                    figures.reset();
                    call.reply().ok();
                }));
    }

    private static Command.Builder config(String name, int arity, String syntax, String summary) {
        return command("config|" + name, arity, syntax, summary).flags(ADMIN, NOSCRIPT, LOADING, STALE);
    }

    private void get(Call call) {
        Request request = call.request();
        Map<String, String> values = new LinkedHashMap<>(settings.values());
        Map<String, String> aliases = settings.aliases();
        aliases.forEach((alias, name) -> values.put(alias, values.getOrDefault(name, "")));
        Map<String, String> spellings = new LinkedHashMap<>(); // a plain name is repeated as the client wrote it
        for (int index = 2; index < request.count(); index++) {
            String pattern = request.text(index);
            if (values.containsKey(request.lowerCase(index))) {
                spellings.putIfAbsent(request.lowerCase(index), pattern);
            } else if (pattern.chars().anyMatch(character -> "*?[".indexOf(character) >= 0)) {
                values.keySet().stream()
                        .filter(Glob.forNames(pattern))
                        .filter(name -> !settings.isHidden(aliases.getOrDefault(name, name)))
                        .forEach(name -> spellings.putIfAbsent(name, name));
            }
        }
        call.reply().map(spellings.size());
        spellings.forEach((name, spelling) -> call.reply().entry(spelling, Utf8.encode(values.getOrDefault(name, ""))));
    }

    /** Synchronized, because a change may build on the value before it. */
    private synchronized void set(Call call) {
        Map<String, String> changes = changes(call.request(), settings.values());
        Optional<String> storage =
                DURABILITY.stream().filter(changes::containsKey).findFirst();
        Optional<String> address = changes.keySet().stream()
                .filter(name -> ADDRESSES.contains(name) || name.startsWith(TLS_PREFIX))
                .findFirst();
        if (address.isPresent()) {
            replyAfter(call, () -> guarded(changes, () -> move(changes, address.get(), storage.orElse(address.get()))));
            return;
        }
        Map<String, String> old = exchange(changes);
        CompletableFuture<Void> durable = apply();
        if (storage.isPresent()) {
            replyAfter(call, () -> await(durable, old, storage.get()));
        } else {
            call.reply().ok();
        }
    }

    /** New listeners open before a password that comes with them holds. Whoever got in meanwhile would stay logged in. */
    private void guarded(Map<String, String> changes, Runnable move) {
        Map<String, String> now = settings.values();
        if (ADMISSION.stream()
                .anyMatch(name -> changes.containsKey(name) && !Objects.equals(changes.get(name), now.get(name)))) {
            Users.of(instance).refusingNewClients(move);
        } else {
            move.run();
        }
    }

    /** Keeps the new values, and returns those that they replace. */
    private synchronized Map<String, String> exchange(Map<String, String> changes) {
        Map<String, String> old = new HashMap<>(settings.values());
        old.keySet().retainAll(changes.keySet());
        keep(changes);
        return old;
    }

    /**
     * The values are kept only now, so that of two such changes at once neither is judged by the other's. The listeners go
     * first, because what other options do, such as evicting, can't be undone.
     */
    private void move(Map<String, String> changes, String address, String storage) {
        Map<String, String> old = exchange(changes);
        Optional<String> tls = changes.keySet().stream()
                .filter(name -> name.startsWith(TLS_PREFIX))
                .findFirst();
        try {
            host.listenAsConfigured(tls.isPresent());
        } catch (SSLException failure) {
            throw undo(
                    old,
                    tls.orElse(address),
                    "Unable to update TLS configuration. Check server logs. Cause: " + Failures.reason(failure));
        } catch (IOException logged) {
            throw undo(
                    old,
                    address,
                    address.equals("bind")
                            ? "Failed to bind to specified addresses."
                            : "Unable to listen on this port. Check server logs.");
        }
        try {
            await(apply(), old, storage);
        } catch (ErrorReply undone) {
            try {
                host.listenAsConfigured(tls.isPresent());
            } catch (IOException logged) {
                // The client is told of the first failure.
            }
            throw undone;
        }
    }

    private void await(CompletableFuture<Void> durable, Map<String, String> old, String cause) {
        try {
            durable.join();
        } catch (CompletionException failure) {
            throw undo(old, cause, Failures.reason(failure));
        }
    }

    /** Replies OK once an errand is done, or with the error that it throws. Errands run in the order of their commands. */
    private void replyAfter(Call call, Runnable errand) {
        call.replyWhenKnown(CompletableFuture.<Consumer<Reply>>supplyAsync(
                () -> {
                    try {
                        errand.run();
                        return Reply::ok;
                    } catch (ErrorReply error) {
                        return reply -> reply.error(error.line());
                    }
                },
                errands));
    }

    private void rewrite(Call call) {
        if (host.configFile().isEmpty()) {
            throw new ErrorReply("ERR The server is running without a config file");
        }
        replyAfter(call, this::rewriteFile);
    }

    private void rewriteFile() {
        try {
            Optional<List<List<String>>> users = StoredUsers.of(instance).changedDeclarations();
            if (users.isPresent()) {
                settings.rewrite(users.get());
            } else {
                settings.rewrite();
            }
        } catch (IOException failure) {
            throw new ErrorReply("ERR Rewriting config file: " + Failures.reason(failure));
        }
    }

    /** The values that a CONFIG SET asks for, by the options' own names. */
    private Map<String, String> changes(Request request, Map<String, String> known) {
        if (request.count() % 2 != 0) {
            throw ErrorReply.syntax();
        }
        Map<String, String> changes = new LinkedHashMap<>();
        Set<String> given = new HashSet<>();
        for (int index = 2; index < request.count(); index += 2) {
            String spelling = request.lowerCase(index);
            String name = settings.aliases().getOrDefault(spelling, spelling);
            if (!known.containsKey(name)) {
                throw new ErrorReply(
                        "ERR Unknown option or number of arguments for CONFIG SET - '" + request.excerpt(index) + "'");
            }
            Settings.Access access = settings.access(name);
            if (access != Settings.Access.MUTABLE) {
                String kind = access == Settings.Access.PROTECTED ? "protected" : "immutable";
                throw failure(request.text(index), "can't set " + kind + " config");
            }
            if (!given.add(spelling)) {
                throw failure(request.text(index), "duplicate parameter");
            }
            String value = Utf8.decode(request.text(index + 1));
            if (name.equals(Setting.REQUIREPASS.name()) && !Utf8.encode(value).equals(request.text(index + 1))) {
                throw failure(request.text(index), "the password must be UTF-8; ACL SETUSER takes any bytes");
            }
            // The classes of client that the value leaves out keep their limits.
            String kept = name.equals(Setting.CLIENT_OUTPUT_BUFFER_LIMIT.name()) ? known.get(name) + " " : "";
            changes.put(name, kept + value);
        }
        return changes;
    }

    /** Puts back the old values, because the new ones could not be put into effect. */
    @SuppressWarnings("FutureReturnValueIgnored") // It asks only for what was in force before.
    private synchronized ErrorReply undo(Map<String, String> old, String cause, String reason) {
        keep(old);
        apply();
        return failure(cause, reason);
    }

    private void keep(Map<String, String> changes) {
        try {
            settings.set(changes);
        } catch (Settings.Rejected rejected) {
            throw failure(rejected.option(), Failures.reason(rejected));
        }
    }

    /** Puts the kept values into effect. Synchronized, so that of two changes at once the later value stays. */
    private synchronized CompletableFuture<Void> apply() {
        Map<String, String> values = settings.values();
        instance.settings().update(values);
        return persistence.follow(StorageSettings.of(values));
    }

    private static ErrorReply failure(String option, String reason) {
        return new ErrorReply("ERR CONFIG SET failed (possibly related to argument '" + option + "') - " + reason);
    }
}
