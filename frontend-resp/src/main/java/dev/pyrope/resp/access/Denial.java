package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.Comparator;
import java.util.Locale;

/**
 * Why a request is refused.
 *
 * @param index that of the key or the channel among the arguments, or 0
 */
public record Denial(Reason reason, int index) {
    /** In the order of the checks. */
    public enum Reason {
        COMMAND,
        KEY,
        CHANNEL
    }

    static final Denial COMMAND = new Denial(Reason.COMMAND, 0);

    /** Of several selectors' denials, the one that got furthest is reported. */
    static final Comparator<Denial> PROGRESS =
            Comparator.comparing(Denial::reason).thenComparingInt(Denial::index);

    /** What ACL DRYRUN says. */
    public String explain(Command command, Request request) {
        return "This user has no permissions to " + (reason == Reason.COMMAND ? "run" : "access") + " the '"
                + object(command, request) + "' " + noun();
    }

    String noun() {
        return reason.name().toLowerCase(Locale.ROOT);
    }

    String object(Command command, Request request) {
        return reason == Reason.COMMAND ? command.name() : request.text(index);
    }

    ErrorReply toClient(Command command) {
        return new ErrorReply("NOPERM this user has no permissions to "
                + (reason == Reason.COMMAND
                        ? "run the '" + command.name() + "' command"
                        : "access one of the " + noun() + "s used as arguments"));
    }

    ErrorReply toExec() {
        return new ErrorReply(
                "NOPERM ACLs rules changed between the moment the transaction was accumulated and the EXEC call."
                        + " This command is no longer allowed for the following reason: no permission to "
                        + switch (reason) {
                            case COMMAND -> "execute the command or subcommand";
                            case KEY -> "touch the specified keys";
                            case CHANNEL -> "access one of the channels used as arguments";
                        });
    }

    ErrorReply toScript() {
        return new ErrorReply("ERR The user executing the script can't "
                + switch (reason) {
                    case COMMAND -> "run this command or subcommand";
                    case KEY -> "access at least one of the keys mentioned in the command arguments";
                    case CHANNEL -> "publish to the channel mentioned in the command";
                });
    }
}
