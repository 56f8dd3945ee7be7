package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.push.Hangup;
import dev.pyrope.resp.push.Subscription;
import dev.pyrope.resp.wire.Request;

/** Answers for code that reaches further than a command's row says. The checks that follow from the row need no call. */
public final class Permissions {
    private Permissions() {}

    /** Whether the call's client could make this other request, which may have any number of arguments. */
    public static boolean allows(Call call, Command command, Request request) {
        Login login = Login.SLOT.find(call.client());
        return login == null || login.account().user().check(command, request, call.local(Login.KEYS)) == null;
    }

    /** Whether a selector that allows the running command also lets it read any key, as SORT's patterns may. */
    public static boolean readsEveryKey(Call call) {
        Login login = Login.SLOT.find(call.client());
        return login == null
                || login.account().user().selectors().stream()
                        .anyMatch(selector -> selector.readsEveryKey()
                                && selector.check(call.command(), call.request(), call.local(Login.KEYS)) == null);
    }

    /**
     * For a command that has just subscribed to its arguments. If the user lost one of them after the command was let in,
     * whoever took it away may have looked at this client too early to close it.
     */
    public static void confirmSubscriptions(Call call, Subscription kind) {
        Login login = Login.SLOT.find(call.client());
        for (int index = 1; login != null && index < call.request().count(); index++) {
            if (!login.account().user().allowsChannel(call.request().text(index), kind == Subscription.PATTERN)) {
                Hangup.on(call.instance(), call.client());
                return;
            }
        }
    }
}
