package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's passwords and rights at one moment.
 *
 * @param sanitizing empty, or the rule about RESTORE's checks that was given last. Payloads are checked whatever it is.
 * @param selectors first the one that rules outside parentheses make
 */
public record User(
        String name,
        boolean isEnabled,
        boolean takesAnyPassword,
        String sanitizing,
        List<String> hashes,
        List<Selector> selectors) {
    public static final String DEFAULT = "default";

    public List<String> flags() {
        return Stream.of(isEnabled ? "on" : "off", takesAnyPassword ? "nopass" : "", sanitizing)
                .filter(flag -> !flag.isEmpty())
                .toList();
    }

    /** The user's line in ACL LIST and in the ACL file. */
    public String declaration() {
        StringJoiner words = new StringJoiner(" ").add("user").add(name);
        flags().forEach(words::add);
        hashes.forEach(hash -> words.add("#" + hash));
        words.add(selectors.get(0).toString());
        selectors.stream().skip(1).forEach(selector -> words.add("(" + selector + ")"));
        return words.toString();
    }

    /** Null if the user may make the request. The list of keys is only lent for the work. */
    public @Nullable Denial check(Command command, Request request, Keys found) {
        Denial furthest = Denial.COMMAND;
        for (int index = 0; index < selectors.size(); index++) {
            Denial denial = selectors.get(index).check(command, request, found);
            if (denial == null) {
                return null;
            }
            if (Denial.PROGRESS.compare(denial, furthest) > 0) {
                furthest = denial;
            }
        }
        return furthest;
    }

    /** Whether a client can be this user without logging in. */
    public boolean isOpen() {
        return isEnabled && takesAnyPassword;
    }

    boolean allowsAll() {
        return selectors.stream().anyMatch(Selector::allowsAll);
    }

    boolean allowsChannel(String channel, boolean isPattern) {
        return selectors.stream().anyMatch(selector -> selector.allowsChannel(channel, isPattern));
    }
}
