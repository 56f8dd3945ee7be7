package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.dispatch.PerClient;
import dev.pyrope.resp.wire.ErrorReply;

/**
 * A client's user, and the checks of its commands. A client without one is the default user, logged in. It is among the
 * client's interceptors only while it could refuse something, so a password alone costs nothing once it is given.
 */
final class Login implements PerClient.State, Interceptor {
    static final PerClient<Login> SLOT = new PerClient<>(Login::new);
    static final Local<Keys> KEYS = new Local<>(call -> new Keys());

    private final Users users;
    private final Client client;

    // Written under the lock of the users.
    private volatile Account account;
    private volatile boolean isAuthenticated = true;

    private Login(Instance instance, Client client) {
        this.client = client;
        users = Users.of(instance);
        account = users.defaultAccount();
    }

    Account account() {
        return account;
    }

    boolean isAuthenticated() {
        return isAuthenticated;
    }

    void become(Account account, boolean isAuthenticated) {
        this.account = account;
        this.isAuthenticated = isAuthenticated;
        refresh();
    }

    /** Follows a change to the client's user or to the default one. */
    void refresh() {
        boolean mustLogIn = mustLogIn();
        client.restrictInput(mustLogIn);
        if (mustLogIn || !account.user().allowsAll()) {
            client.interceptors().addFirst(this);
        } else {
            client.interceptors().remove(this);
        }
    }

    @Override
    public void onReset() {
        users.logOut(this);
    }

    @Override
    public void admit(Call call, Command command) {
        if (mustLogIn() && !command.flags().contains(Flag.NO_AUTH)) {
            throw new ErrorReply("NOAUTH Authentication required.");
        }
        Denial denial = account.user().check(command, call.request(), call.local(KEYS));
        if (denial == null) {
            return;
        }
        if (client.multi() != null && command.flags().contains(Flag.NO_MULTI)) { // Redis says this first
            throw new ErrorReply("ERR Command not allowed inside a transaction");
        }
        log(call, command, denial);
        throw AccessLog.isInScript(call) ? denial.toScript() : denial.toClient(command);
    }

    @Override
    public void readmit(Call call, Command command) {
        Denial denial = account.user().check(command, call.request(), call.local(KEYS));
        if (denial != null) {
            log(call, command, denial);
            throw denial.toExec();
        }
    }

    private boolean mustLogIn() {
        return !isAuthenticated && !users.defaultAccount().user().isOpen();
    }

    private void log(Call call, Command command, Denial denial) {
        users.log()
                .add(
                        call,
                        denial.noun(),
                        denial.object(command, call.request()),
                        account.user().name());
    }
}
