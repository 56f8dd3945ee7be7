package dev.pyrope.resp.access;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Commands, keys and channels that go together. One selector must allow the whole of a request. Immutable. */
public final class Selector {
    private final CommandRights commands;

    // Null stands for all.
    private final @Nullable List<Grant> keys;
    private final @Nullable List<Grant> channels;

    Selector(CommandRights commands, @Nullable List<Grant> keys, @Nullable List<Grant> channels) {
        this.commands = commands;
        this.keys = keys;
        this.channels = channels;
    }

    public String commandRules() {
        return commands.toString();
    }

    public String keyRules() {
        if (keys == null) {
            return "~*";
        }
        boolean isAlone = keys.size() == 1;
        return keys.stream()
                .map(Grant::asKeyRule)
                .map(rule -> rule.equals("~*") && !isAlone ? "%RW~*" : rule) // no pattern may follow a plain ~*
                .collect(Collectors.joining(" "));
    }

    public String channelRules() {
        return channels == null
                ? "&*"
                : channels.stream().map(grant -> "&" + grant.pattern()).collect(Collectors.joining(" "));
    }

    /** Rules that make this of a new selector. */
    @Override
    public String toString() {
        return Stream.of(keyRules(), channels == null ? "" : "resetchannels", channelRules(), commandRules())
                .filter(rules -> !rules.isEmpty())
                .collect(Collectors.joining(" "));
    }

    CommandRights commands() {
        return commands;
    }

    @Nullable
    List<Grant> keys() {
        return keys;
    }

    @Nullable
    List<Grant> channels() {
        return channels;
    }

    boolean allowsAll() {
        return commands.allowsAll() && keys == null && channels == null;
    }

    /** Allocates nothing for a request that patterns with both rights allow. The list of keys is only lent for the work. */
    @Nullable
    Denial check(Command command, Request request, Keys found) {
        if (!commands.allows(command, request)) {
            return Denial.COMMAND;
        }
        if (keys != null && command.hasKeys()) {
            command.findKeys(request, found);
            for (int key = 0; key < found.size(); key++) {
                if (!allowsKey(keys, command, request, found, key)) {
                    return new Denial(Denial.Reason.KEY, found.index(key));
                }
            }
        }
        return channels != null && command.flags().contains(Flag.PUBSUB) ? checkChannels(command, request) : null;
    }

    boolean readsEveryKey() {
        return keys == null
                || keys.stream()
                        .anyMatch(grant ->
                                grant.gives(Grant.READ) && grant.pattern().equals("*"));
    }

    /** A pattern to subscribe to must be one of the selector's own, letter for letter. */
    boolean allowsChannel(String name, boolean isPattern) {
        byte[] bytes = name.getBytes(ISO_8859_1);
        return channels == null
                || channels.stream()
                        .anyMatch(grant -> isPattern
                                ? grant.pattern().equals(name)
                                : grant.glob().matches(bytes));
    }

    private @Nullable Denial checkChannels(Command command, Request request) {
        int end = switch (command.name()) {
            case "publish", "spublish" -> Math.min(2, request.count());
            case "subscribe", "ssubscribe", "psubscribe" -> request.count();
            default -> 0;
        };
        for (int index = 1; index < end; index++) {
            if (!allowsChannel(request.text(index), command.name().equals("psubscribe"))) {
                return new Denial(Denial.Reason.CHANNEL, index);
            }
        }
        return null;
    }

    private static boolean allowsKey(List<Grant> grants, Command command, Request request, Keys found, int key) {
        for (int index = 0; index < grants.size(); index++) {
            Grant grant = grants.get(index);
            if (grant.matches(request, found.index(key))
                    && (grant.gives(Grant.BOTH)
                            || grant.gives(Grant.neededFor(
                                    command.keyFlags(command.keys().get(found.spec(key)), request))))) {
                return true;
            }
        }
        return false;
    }
}
