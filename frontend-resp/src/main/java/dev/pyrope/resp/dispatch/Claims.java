package dev.pyrope.resp.dispatch;

import dev.pyrope.Transaction;
import dev.pyrope.resp.wire.Request;

/** Tells a transaction what the request that a {@link Call} points at will need, going by its command's row. */
final class Claims {
    private Claims() {}

    /** Declares the request's keys, and leaves the session in the request's database. */
    static void lock(Call call, Command command, int database, Transaction transaction) {
        if (command.keys().isEmpty()) {
            return;
        }
        Request request = call.request();
        int other = command.database(request, call.instance().databases().size());
        if (other != Command.NO_DATABASE) {
            call.use(other);
            transaction.writes(call.key(command.lastKey(request)));
        }
        call.use(database);
        for (KeySpec spec : command.keys()) {
            boolean writes = spec.writes();
            for (int index = spec.first(); index <= spec.last(request); index += spec.step()) {
                if (writes) {
                    transaction.writes(call.key(index));
                } else {
                    transaction.reads(call.key(index));
                }
            }
        }
    }

    /** Reserves room for the request's keys and values, if its command adds data. */
    static void reserveArguments(Call call, Command command, Transaction transaction) {
        if (command.flags().contains(Flag.DENYOOM)) {
            transaction.reserve(command.keyCount(call.request()), call.request().totalLength());
        }
    }
}
