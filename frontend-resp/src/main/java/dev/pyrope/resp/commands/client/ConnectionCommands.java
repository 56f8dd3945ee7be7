package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.dispatch.Category.CONNECTION;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ALLOW_BUSY;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.NO_AUTH;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.access.User;
import dev.pyrope.resp.access.Users;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.modules.Modules;
import dev.pyrope.resp.push.Hangup;
import dev.pyrope.resp.push.Mailbox;
import dev.pyrope.resp.push.Subscriber;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;

/** Opening, checking and ending a connection. */
public final class ConnectionCommands {
    /** The version of Redis whose behaviour is followed. Clients choose their features by it. */
    public static final String REDIS_VERSION = "7.0.15";

    private ConnectionCommands() {}

    public static void register(CommandTable table) {
        table.add(command("ping", -1, "[message]", "Returns PONG, or the message.")
                .flags(FAST)
                .categories(CONNECTION)
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .runs(ConnectionCommands::ping));
        table.add(command("echo", 2, "message", "Returns the message.")
                .flags(LOADING, STALE, FAST)
                .categories(CONNECTION)
                .runs(call -> call.reply().bulk(call.request(), 1)));
        table.add(handshake(
                        "hello",
                        -1,
                        "[version [AUTH username password] [SETNAME name]]",
                        "Chooses RESP2 or RESP3, and describes the server.")
                .runs(ConnectionCommands::hello));
        table.add(handshake("auth", -2, "[username] password", "Logs in.").runs(ConnectionCommands::auth));
        table.add(handshake("quit", -1, "", "Closes the connection.")
                .scope(Scope.CONTROL)
                .runs(ConnectionCommands::quit));
        table.add(handshake("reset", 1, "", "Makes the connection as new.")
                .scope(Scope.CONTROL)
                .runs(ConnectionCommands::reset));
    }

    private static Command.Builder handshake(String name, int arity, String syntax, String summary) {
        return command(name, arity, syntax, summary)
                .flags(NOSCRIPT, LOADING, STALE, FAST, NO_AUTH, ALLOW_BUSY)
                .categories(CONNECTION);
    }

    private static void ping(Call call) {
        Request request = call.request();
        Reply reply = call.reply();
        if (request.count() > 2) {
            throw ErrorReply.arity("ping");
        }
        if (reply.version() == 2 && Subscriber.is(call.client())) { // it expects nothing but arrays
            reply.array(2);
            reply.bulk("pong");
            reply.bulk(request.count() == 1 ? "" : request.text(1));
        } else if (request.count() == 1) {
            reply.status("PONG");
        } else {
            reply.bulk(request, 1);
        }
    }

    private static void hello(Call call) {
        Request request = call.request();
        long version = request.count() == 1
                ? call.client().version()
                : request.integer(1, "ERR Protocol version is not an integer or out of range");
        if (version != 2 && version != 3) {
            throw new ErrorReply("NOPROTO unsupported protocol version");
        }
        Users users = Users.of(call.instance());
        int index = 2;
        while (index < request.count()) {
            if (request.is(index, "auth") && index + 2 < request.count()) {
                users.authenticate(call, request.text(index + 1), request.text(index + 2));
                index += 3;
            } else if (request.is(index, "setname") && index + 1 < request.count()) {
                ClientCommands.rename(call, index + 1);
                index += 2;
            } else {
                throw new ErrorReply("ERR Syntax error in HELLO option '" + request.excerpt(index) + "'");
            }
        }
        if (!users.isAuthenticated(call.client())) {
            throw new ErrorReply(
                    "NOAUTH HELLO must be called with the client already authenticated, otherwise the HELLO AUTH <user> <pass>"
                            + " option can be used to authenticate the client and select the RESP protocol version at the same time");
        }
        call.version((int) version);
        Reply reply = call.reply();
        reply.map(7);
        reply.entry("server", "redis");
        reply.entry("version", REDIS_VERSION);
        reply.entry("proto", version);
        reply.entry("id", call.client().id());
        reply.entry("mode", "standalone");
        reply.entry("role", "master");
        reply.bulk("modules");
        Modules.of(call.instance()).describe(reply);
    }

    private static void auth(Call call) {
        Request request = call.request();
        Users users = Users.of(call.instance());
        if (request.count() > 3) {
            throw ErrorReply.syntax();
        }
        if (request.count() == 2 && users.defaultUser().takesAnyPassword()) {
            throw new ErrorReply("ERR AUTH <password> called without any password configured for the default user."
                    + " Are you sure your configuration is correct?");
        }
        users.authenticate(
                call, request.count() == 2 ? User.DEFAULT : request.text(1), request.text(request.count() - 1));
        call.reply().ok();
    }

    private static void quit(Call call) {
        Hangup.stopPushes(call.instance(), call.client());
        call.reply().ok();
        call.closeAfterReply();
    }

    private static void reset(Call call) {
        Client client = call.client();
        client.reset();
        Mailbox mailbox = Mailbox.find(client);
        if (mailbox != null) {
            mailbox.clear();
        }
        client.database(0);
        client.name("");
        call.version(2);
        call.reply().status("RESET");
    }
}
