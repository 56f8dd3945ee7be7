package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.dispatch.Category.CONNECTION;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.access.Users;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.push.Hangup;
import dev.pyrope.resp.push.Subscriber;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

/** CLIENT: naming, listing and closing connections. */
public final class ClientCommands {
    private static final String VARIES = "nondeterministic_output";

    private ClientCommands() {}

    /** Adds CLIENT with all its subcommands, and MONITOR. */
    public static void register(CommandTable table) {
        Containers.add(table, "client", "Manages connections.", CONNECTION);
        table.add(client("id", 2, "", "Returns the connection's id.")
                .runs(call -> call.reply().integer(call.client().id())));
        table.add(client("getname", 2, "", "Returns the connection's name.").runs(ClientCommands::getName));
        table.add(client("setname", 3, "name", "Names the connection.").runs(ClientCommands::setName));
        table.add(client("info", 2, "", "Describes the connection.")
                .tips(VARIES)
                .runs(call -> describe(call, List.of(call.client()))));
        table.add(client("list", -2, "[TYPE type|ID id...]", "Describes connections.")
                .flags(ADMIN)
                .tips(VARIES)
                .runs(ClientCommands::list));
        table.add(client(
                        "kill",
                        -3,
                        "<address|<ID id|TYPE type|USER username|ADDR address|LADDR address|SKIPME yes-or-no>...>",
                        "Closes connections.")
                .flags(ADMIN)
                .runs(ClientCommands::kill));
        table.add(client("setinfo", 4, "<LIB-NAME name|LIB-VER version>", "Tells which library the client uses.")
                .runs(Library::set));
        ControlCommands.register(table);
        TrackingCommands.register(table);
    }

    /** Names the client after this argument. */
    static void rename(Call call, int index) {
        call.client().name(word(call.request(), index, "Client names"));
    }

    /** An argument that can stand in a line of CLIENT LIST, or else an error that says what it was meant for. */
    static String word(Request request, int index, String purpose) {
        String word = request.text(index);
        if (!word.chars().allMatch(letter -> letter >= '!' && letter <= '~')) {
            throw new ErrorReply("ERR " + purpose + " cannot contain spaces, newlines or special characters.");
        }
        return word;
    }

    static Command.Builder client(String name, int arity, String syntax, String summary) {
        return command("client|" + name, arity, syntax, summary)
                .flags(NOSCRIPT, LOADING, STALE)
                .categories(CONNECTION);
    }

    private static void getName(Call call) {
        if (call.client().name().isEmpty()) {
            call.reply().nil();
        } else {
            call.reply().bulk(call.client().name());
        }
    }

    private static void setName(Call call) {
        rename(call, 2);
        call.reply().ok();
    }

    private static void list(Call call) {
        Request request = call.request();
        List<Client> clients = new ArrayList<>();
        if (request.count() > 3 && request.is(2, "id")) {
            for (int index = 3; index < request.count(); index++) {
                call.instance()
                        .client(request.integer(index, "ERR Invalid client ID"))
                        .ifPresent(clients::add);
            }
        } else if (request.count() != 2 && (request.count() != 4 || !request.is(2, "type"))) {
            throw ErrorReply.syntax();
        } else {
            Predicate<Client> chosen = request.count() == 2 ? client -> true : ofType(request, 3);
            call.instance().clients().stream().filter(chosen).forEach(clients::add);
        }
        describe(call, clients);
    }

    private static void kill(Call call) {
        Request request = call.request();
        if (request.count() == 3) {
            String address = request.text(2);
            if (close(
                            call,
                            client -> Addresses.format(client.connection().remoteAddress())
                                    .equals(address))
                    == 0) {
                throw new ErrorReply("ERR No such client");
            }
            call.reply().ok();
            return;
        }
        Map<String, Predicate<Client>> filters = new HashMap<>();
        filters.put("skipme", client -> client.id() != call.client().id());
        for (int index = 2; index < request.count(); index += 2) {
            String option = request.lowerCase(index);
            filters.put(option, filter(call, option, Options.value(request, index + 1)));
        }
        call.reply().integer(close(call, client -> filters.values().stream().allMatch(filter -> filter.test(client))));
    }

    private static Predicate<Client> filter(Call call, String option, int index) {
        Request request = call.request();
        String value = request.text(index);
        return switch (option) {
            case "id" -> {
                long id = request.isInteger(index) ? request.integer(index) : 0;
                if (id < 1) {
                    throw new ErrorReply("ERR client-id should be greater than 0");
                }
                yield client -> client.id() == id;
            }
            case "type" -> ofType(request, index);
            case "user" -> {
                Users users = Users.of(call.instance());
                if (users.named(value) == null) {
                    throw new ErrorReply("ERR No such user '" + request.excerpt(index) + "'");
                }
                yield client -> users.userOf(client).name().equals(value);
            }
            case "addr" ->
                client -> Addresses.format(client.connection().remoteAddress()).equals(value);
            case "laddr" ->
                client -> Addresses.format(client.connection().localAddress()).equals(value);
            case "skipme" -> {
                boolean skips = Options.either(request, index, "yes", "no");
                yield client -> !skips || client.id() != call.client().id();
            }
            default -> throw ErrorReply.syntax();
        };
    }

    private static int close(Call call, Predicate<Client> chosen) {
        List<Client> clients = call.instance().clients().stream().filter(chosen).toList();
        clients.forEach(client -> Hangup.on(call.instance(), client));
        return clients.size();
    }

    private static Predicate<Client> ofType(Request request, int index) {
        return switch (request.lowerCase(index)) {
            case "normal" -> client -> !Subscriber.is(client);
            case "pubsub" -> Subscriber::is;
            case "master", "replica", "slave" -> client -> false;
            default -> throw new ErrorReply("ERR Unknown client type '" + request.excerpt(index) + "'");
        };
    }

    private static void describe(Call call, List<Client> clients) {
        StringBuilder lines = new StringBuilder();
        clients.forEach(client -> ClientLine.append(call, client, lines));
        call.reply().verbatim(lines.toString());
    }
}
