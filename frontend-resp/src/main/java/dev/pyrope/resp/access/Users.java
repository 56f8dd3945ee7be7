package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.push.Hangup;
import dev.pyrope.resp.push.Subscriber;
import dev.pyrope.resp.push.Subscription;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * A server's users. Safe from any thread: changes and logins take turns, and a change has reached every client by the
 * time it returns. Checking a command takes no lock.
 */
public final class Users {
    private static final PerServer<Users> SLOT = new PerServer<>(Users::new);

    private final Instance instance;
    private final AccessLog log;
    private final Account defaultAccount;
    private final AtomicInteger refusing = new AtomicInteger();

    // Guarded by this.
    private final SortedMap<String, Account> accounts = new TreeMap<>();
    private long changes;

    private Users(Instance instance) {
        this.instance = instance;
        log = new AccessLog(instance);
        defaultAccount = new Account(UserDraft.defaultUser(instance));
        accounts.put(User.DEFAULT, defaultAccount);
    }

    public static Users of(Instance instance) {
        return SLOT.of(instance);
    }

    /** Starts to follow {@code requirepass} and to meet new clients. */
    public static void install(Instance instance) {
        Users users = of(instance);
        instance.settings().follow(Setting.REQUIREPASS, users::requirePassword);
        instance.hooks().onConnect(users::meet);
    }

    public AccessLog log() {
        return log;
    }

    public User defaultUser() {
        return defaultAccount.user();
    }

    public User userOf(Client client) {
        return accountOf(client).user();
    }

    /** False also for a client that came while a password was needed, and is served only because none is now. */
    public boolean isAuthenticated(Client client) {
        Login login = Login.SLOT.find(client);
        return login == null || login.isAuthenticated();
    }

    public synchronized @Nullable User named(String name) {
        Account account = accounts.get(name);
        return account == null ? null : account.user();
    }

    /** In the order of their names. */
    public synchronized List<User> all() {
        return accounts.values().stream().map(Account::user).toList();
    }

    /** Makes the call's client this user, or else logs the attempt and throws. */
    public void authenticate(Call call, String name, String password) {
        while (true) {
            User user = named(name);
            // Hashed outside the lock, and for an unknown user too, so that the time doesn't tell who exists.
            boolean matches = Passwords.matchesAny(password, user == null ? List.of() : user.hashes());
            if (user == null || !user.isEnabled() || !(matches || user.takesAnyPassword())) {
                log.add(call, "auth", call.request().text(0), name);
                throw new ErrorReply("WRONGPASS invalid username-password pair or user is disabled.");
            }
            if (logInIfUnchanged(Login.SLOT.of(call), user)) {
                return;
            }
        }
    }

    /** Applies all of the rules, or throws and applies none. Makes the user if there is none. */
    public synchronized void edit(String name, List<String> words) {
        if (!Rules.isWord(name)) {
            throw new ErrorReply("ERR Usernames can't contain spaces or null characters");
        }
        User old = named(name);
        UserDraft draft = old == null ? new UserDraft(name, instance) : new UserDraft(old, instance);
        for (String rule : Rules.joinSelectors(words)) {
            try {
                draft.apply(rule);
            } catch (BadRule bad) {
                throw new ErrorReply(
                        "ERR Error in ACL SETUSER modifier '" + Rules.redacted(rule) + "': " + bad.getMessage());
            }
        }
        put(draft.build());
    }

    /** Closes these users' clients too. Returns how many of the users there were. */
    public synchronized int delete(Collection<String> names) {
        if (names.contains(User.DEFAULT)) {
            throw new ErrorReply("ERR The 'default' user cannot be removed");
        }
        Set<Account> deleted = new HashSet<>();
        for (String name : names) {
            Account account = accounts.remove(name);
            if (account != null) {
                account.user(new UserDraft(name, instance).build()); // for what its clients have sent already
                deleted.add(account);
                changes++;
            }
        }
        for (Client client : instance.clients()) {
            if (deleted.contains(accountOf(client))) {
                Login.SLOT.of(instance, client).refresh();
                Hangup.on(instance, client);
            }
        }
        return deleted.size();
    }

    /** Hangs up on each client that connects during the work. */
    public void refusingNewClients(Runnable work) {
        refusing.incrementAndGet();
        try {
            work.run();
        } finally {
            refusing.decrementAndGet();
        }
    }

    /** As in Redis, only the default user's clients stay connected. If that user is not given, the options make it. */
    synchronized void replaceAll(List<User> users) {
        delete(accounts.keySet().stream()
                .filter(name -> !name.equals(User.DEFAULT))
                .toList());
        users.forEach(this::put);
        if (users.stream().noneMatch(user -> user.name().equals(User.DEFAULT))) {
            put(UserDraft.defaultUser(instance));
        }
    }

    /** A count that grows with each change to a user. */
    synchronized long changes() {
        return changes;
    }

    Account defaultAccount() {
        return defaultAccount;
    }

    /** Makes the client as one that has just connected. */
    synchronized void logOut(Login login) {
        login.become(defaultAccount, defaultUser().isOpen());
    }

    /** The client is on the server's list by now, so a change that this doesn't see will find it there. */
    private void meet(Client client) {
        if (refusing.get() > 0) {
            throw new ErrorReply("ERR the server is changing its addresses and who may connect; try again");
        }
        User user;
        synchronized (instance.settings()) { // or one CONFIG SET could show its protected-mode before its password
            user = defaultUser();
            ProtectedMode.check(instance, user, client);
        }
        if (!user.isOpen() || !user.allowsAll()) {
            logOut(Login.SLOT.of(instance, client));
        }
    }

    @SuppressWarnings("ReferenceEquality") // Each change makes a new user.
    private synchronized boolean logInIfUnchanged(Login login, User checked) {
        Account account = accounts.get(checked.name());
        if (account == null || account.user() != checked) {
            return false;
        }
        login.become(account, true);
        return true;
    }

    private synchronized void requirePassword(String password) {
        put(new UserDraft(defaultUser(), instance).requiring(password).build());
    }

    private void put(User user) {
        changes++;
        Account account = accounts.get(user.name());
        if (account == null) {
            accounts.put(user.name(), new Account(user));
            return;
        }
        account.user(user);
        for (Client client : instance.clients()) {
            if (accountOf(client).equals(account)) {
                Login.SLOT.of(instance, client).refresh();
                Subscriber subscriber = Subscriber.find(client);
                if (subscriber != null
                        && subscriber.hasAny((kind, name) -> !user.allowsChannel(name, kind == Subscription.PATTERN))) {
                    Hangup.on(instance, client);
                }
            }
        }
    }

    private Account accountOf(Client client) {
        Login login = Login.SLOT.find(client);
        return login == null ? defaultAccount : login.account();
    }
}
