package dev.pyrope.resp.commands.admin;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.wire.Reply;
import java.util.List;

/** The reply to COMMAND DOCS, from which redis-cli makes its hints. */
final class CommandDocs {
    private final Command command;
    private final Reply reply;
    private int keysWritten;

    private CommandDocs(Command command, Reply reply) {
        this.command = command;
        this.reply = reply;
    }

    static void write(List<Command> commands, Reply reply) {
        reply.map(commands.size());
        commands.forEach(command -> new CommandDocs(command, reply).write());
    }

    private void write() {
        List<Argument> arguments = Argument.parse(command.syntax());
        reply.bulk(command.name());
        reply.map(2 + count(!arguments.isEmpty()) + count(!command.subcommands().isEmpty()));
        reply.entry("summary", command.summary());
        reply.entry("group", Family.of(command).group());
        writeAll(arguments);
        if (!command.subcommands().isEmpty()) {
            reply.bulk("subcommands");
            write(command.subcommands(), reply);
        }
    }

    private void writeAll(List<Argument> arguments) {
        if (!arguments.isEmpty()) {
            reply.bulk("arguments");
            reply.array(arguments.size());
            arguments.forEach(this::write);
        }
    }

    private void write(Argument argument) {
        boolean hasToken = !argument.token().isEmpty();
        boolean isKey = argument.type().equals("key") && !command.keys().isEmpty();
        reply.map(2
                + count(isKey)
                + count(hasToken)
                + count(!argument.flags().isEmpty())
                + count(!argument.parts().isEmpty()));
        reply.entry("name", argument.name());
        reply.entry("type", argument.type().equals("key") && !isKey ? "string" : argument.type());
        if (isKey) {
            reply.entry("key_spec_index", specOf(keysWritten++));
        }
        if (hasToken) {
            reply.entry("token", argument.token());
        }
        if (!argument.flags().isEmpty()) {
            reply.bulk("flags");
            reply.set(argument.flags().size());
            argument.flags().forEach(reply::status);
        }
        writeAll(argument.parts());
    }

    /** Keys and their specifications come in the same order, and the last specification may cover several. */
    private int specOf(int key) {
        return Math.min(key, command.keys().size() - 1);
    }

    private static int count(boolean present) {
        return present ? 1 : 0;
    }
}
