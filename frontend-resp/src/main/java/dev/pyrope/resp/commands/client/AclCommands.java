package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.access.AccessLog;
import dev.pyrope.resp.access.Categories;
import dev.pyrope.resp.access.Denial;
import dev.pyrope.resp.access.Passwords;
import dev.pyrope.resp.access.Selector;
import dev.pyrope.resp.access.StoredUsers;
import dev.pyrope.resp.access.User;
import dev.pyrope.resp.access.Users;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Failures;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** ACL: making, showing and storing users, and the log of what they were refused. */
public final class AclCommands {
    private static final int DEFAULT_PASSWORD_BITS = 256;
    private static final int MAX_PASSWORD_BITS = 4096;
    private static final int DEFAULT_LOG_ENTRIES = 10;

    private interface FileWork {
        void run(StoredUsers stored) throws IOException;
    }

    private AclCommands() {}

    public static void register(Instance instance) {
        Users.install(instance);
        Users.of(instance).log().describeClientsBy(ClientLine::ofCaller);
        CommandTable table = instance.table();
        Containers.add(table, "acl", "Manages users and their rights.");
        table.add(acl("whoami", 2, "", "Returns the connection's user.")
                .runs(call ->
                        call.reply().bulk(users(call).userOf(call.client()).name())));
        table.add(acl("cat", -2, "[category]", "Lists the categories, or the commands in one.")
                .runs(AclCommands::categories));
        table.add(acl("genpass", -2, "[bits]", "Returns a random password.").runs(AclCommands::generatePassword));
        table.add(admin("setuser", -3, "username [rule...]", "Makes or changes a user.")
                .runs(AclCommands::setUser));
        table.add(admin("getuser", 3, "username", "Describes a user.").runs(AclCommands::getUser));
        table.add(admin("deluser", -3, "username...", "Deletes users, and closes their connections.")
                .runs(call -> call.reply().integer(users(call).delete(words(call.request(), 2)))));
        table.add(admin("users", 2, "", "Lists the users' names.")
                .runs(call -> strings(users(call).all().stream().map(User::name).toList(), call.reply())));
        table.add(admin("list", 2, "", "Lists the users as the ACL file would.").runs(AclCommands::list));
        table.add(admin("dryrun", -4, "username command [arg...]", "Tells whether a user may make a request.")
                .runs(AclCommands::dryRun));
        table.add(admin("log", -2, "[count|RESET]", "Returns or clears the latest refusals.")
                .runs(AclCommands::log));
        table.add(admin("load", 2, "", "Replaces the users with those of the ACL file.")
                .runs(call -> useFile(call, StoredUsers::load)));
        table.add(admin("save", 2, "", "Writes the users to the ACL file.")
                .runs(call -> useFile(call, StoredUsers::save)));
    }

    private static Command.Builder acl(String name, int arity, String syntax, String summary) {
        return command("acl|" + name, arity, syntax, summary).flags(NOSCRIPT, LOADING, STALE);
    }

    private static Command.Builder admin(String name, int arity, String syntax, String summary) {
        return acl(name, arity, syntax, summary).flags(ADMIN);
    }

    private static Users users(Call call) {
        return Users.of(call.instance());
    }

    private static void categories(Call call) {
        if (!hasOption(call.request())) {
            strings(Stream.of(Category.values()).map(Categories::nameOf).toList(), call.reply());
            return;
        }
        Category category = Categories.named(call.request().lowerCase(2));
        if (category == null) {
            throw new ErrorReply("ERR Unknown category '" + call.request().excerpt(2, 128) + "'");
        }
        List<String> names = call.instance().table().commandsAndSubcommands().stream()
                .filter(command -> command.categories().contains(category))
                .map(Command::name)
                .toList();
        strings(names, call.reply());
    }

    private static void generatePassword(Call call) {
        long bits = hasOption(call.request()) ? call.request().integer(2) : DEFAULT_PASSWORD_BITS;
        if (bits <= 0 || bits > MAX_PASSWORD_BITS) {
            throw new ErrorReply(
                    "ERR ACL GENPASS argument must be the number of bits for the output password, a positive number up to "
                            + MAX_PASSWORD_BITS);
        }
        call.reply().bulk(Passwords.generate((int) bits));
    }

    private static void setUser(Call call) {
        users(call).edit(call.request().text(2), words(call.request(), 3));
        call.reply().ok();
    }

    private static void list(Call call) {
        if (!call.moveToWorker()) { // to word each user's rights takes many passes over the table
            strings(users(call).all().stream().map(User::declaration).toList(), call.reply());
        }
    }

    private static void getUser(Call call) {
        Reply reply = call.reply();
        User user = users(call).named(call.request().text(2));
        if (user == null) {
            reply.nil();
            return;
        }
        reply.map(6);
        reply.bulk("flags");
        reply.set(user.flags().size());
        user.flags().forEach(reply::bulk);
        reply.bulk("passwords");
        strings(user.hashes(), reply);
        describe(user.selectors().get(0), reply);
        reply.bulk("selectors");
        reply.array(user.selectors().size() - 1);
        user.selectors().stream().skip(1).forEach(selector -> {
            reply.map(3);
            describe(selector, reply);
        });
    }

    private static void describe(Selector selector, Reply reply) {
        reply.entry("commands", selector.commandRules());
        reply.entry("keys", selector.keyRules());
        reply.entry("channels", selector.channelRules());
    }

    private static void dryRun(Call call) {
        User user = users(call).named(call.request().text(2));
        if (user == null) {
            throw new ErrorReply("ERR User '" + call.request().excerpt(2) + "' not found");
        }
        Request request = call.request().from(3);
        Command command = call.instance().table().find(request);
        if (command == null) {
            throw new ErrorReply("ERR Command '" + request.excerpt(0) + "' not found");
        }
        if (!command.accepts(request.count())) {
            throw ErrorReply.arity(command.name());
        }
        Denial denial = user.check(command, request, new Keys());
        if (denial == null) {
            call.reply().ok();
        } else {
            call.reply().bulk(denial.explain(command, request));
        }
    }

    private static void log(Call call) {
        Request request = call.request();
        Reply reply = call.reply();
        if (hasOption(request) && request.is(2, "reset")) {
            users(call).log().clear();
            reply.ok();
            return;
        }
        List<AccessLog.Entry> entries =
                users(call).log().newest(hasOption(request) ? Math.max(0, request.integer(2)) : DEFAULT_LOG_ENTRIES);
        reply.array(entries.size());
        for (AccessLog.Entry entry : entries) {
            reply.map(7);
            reply.entry("count", entry.count());
            reply.entry("reason", entry.subject().reason());
            reply.entry("context", entry.subject().context());
            reply.entry("object", entry.subject().object());
            reply.entry("username", entry.subject().username());
            reply.bulk("age-seconds");
            reply.number((call.session().now() - entry.time()) / 1000.0);
            reply.entry("client-info", entry.client());
        }
    }

    private static void useFile(Call call, FileWork work) {
        if (call.moveToWorker()) {
            return;
        }
        try {
            work.run(StoredUsers.of(call.instance()));
        } catch (IOException failure) {
            throw new ErrorReply("ERR " + Failures.reason(failure));
        }
        call.reply().ok();
    }

    /** For a subcommand that takes one argument or none. */
    private static boolean hasOption(Request request) {
        if (request.count() > 3) {
            throw new ErrorReply(
                    "ERR unknown subcommand or wrong number of arguments for '" + request.text(1) + "'. Try ACL HELP.");
        }
        return request.count() == 3;
    }

    private static List<String> words(Request request, int from) {
        return IntStream.range(from, request.count()).mapToObj(request::text).toList();
    }

    private static void strings(List<String> strings, Reply reply) {
        reply.array(strings.size());
        strings.forEach(reply::bulk);
    }
}
