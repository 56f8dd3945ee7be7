package dev.pyrope.resp.dispatch;

import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.Transaction;
import dev.pyrope.WouldBlockException;
import dev.pyrope.resp.settings.Setting;

/** Tells a transaction what the request that a {@link Call} points at will need, going by its command's row. */
final class Claims {
    /** A store that can't take this many bytes more is past its limit. */
    private static final int SMALL_RECORD = 16;

    private Claims() {}

    /** A transaction for this request alone. */
    static Transaction transaction(Call call, Command command) {
        long rewritten = command.rewrittenBytes(call);
        Keys keys = call.keysOf(command);
        Transaction transaction = call.session().transaction().reserve(rewritten > 0 ? 1 : 0, rewritten);
        lock(call, command, keys, call.client().database(), transaction);
        reserveArguments(call, command, keys, transaction);
        return transaction;
    }

    /** Whether the store is past {@code maxmemory}, and can't evict. Any other want of room is for the write to find. */
    static boolean isOverDataLimit(Call call) {
        if (call.instance().settings().get(Setting.MAXMEMORY) == 0) {
            return false;
        }
        try {
            // Only a transaction that may write is held to the limit. Any key will do, and the first argument varies.
            Slice any = call.key(Math.min(1, call.request().count() - 1));
            call.session().transaction().writes(any).reserve(1, SMALL_RECORD).run(() -> {});
            return false;
        } catch (StoreFullException full) {
            return full.isDataLimit();
        } catch (WouldBlockException | StorageException undecided) {
            return false;
        }
    }

    /** Declares the request's keys, and leaves the session in the request's database. */
    static void lock(Call call, Command command, Keys keys, int database, Transaction transaction) {
        if (keys.size() == 0) {
            return;
        }
        int other = command.database(call.request(), call.instance().databases().size());
        if (other != Command.NO_DATABASE) {
            call.use(other);
            transaction.writes(call.key(keys.index(keys.size() - 1)));
        }
        call.use(database);
        for (int key = 0; key < keys.size(); key++) {
            if (command.writes(keys.spec(key))) {
                transaction.writes(call.key(keys.index(key)));
            } else {
                transaction.reads(call.key(keys.index(key)));
            }
        }
    }

    /** Reserves room for the request's keys and values, if its command adds data. */
    static void reserveArguments(Call call, Command command, Keys keys, Transaction transaction) {
        if (command.flags(call).contains(Flag.DENYOOM)) {
            transaction.reserve(keys.size(), call.request().totalLength());
        }
    }
}
