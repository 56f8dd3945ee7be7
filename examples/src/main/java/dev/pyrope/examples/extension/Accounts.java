package dev.pyrope.examples.extension;

import dev.pyrope.extension.CommandException;
import dev.pyrope.extension.Invocation;
import java.util.Arrays;

/** Procedures on several keys: one that is a transaction, and one that takes no locks. */
final class Accounts {
    private Accounts() {}

    /** There is no rollback, so all that can fail comes before the first write. */
    static void transfer(Invocation call) {
        long amount = call.integer(3);
        if (amount < 1) {
            throw new CommandException("the amount must be positive");
        }
        if (Arrays.equals(call.argument(1).toByteArray(), call.argument(2).toByteArray())) {
            throw new CommandException("the accounts must differ");
        }
        Counter source = new Counter(call, 1);
        Counter destination = new Counter(call, 2);
        if (source.number() < amount) {
            throw new CommandException("FUNDS", "the balance is only " + source.number());
        }
        destination.set(Counter.sum(destination.number(), amount), destination.expiresAt());
        source.set(source.number() - amount, source.expiresAt());
        call.reply().status("OK");
    }

    /** Each account is read at a moment of its own, so a transfer meanwhile may count twice or not at all. */
    static void total(Invocation call) {
        long total = 0;
        for (int index = 1; index < call.count(); index++) {
            total = Counter.sum(total, new Counter(call, index).number());
        }
        call.reply().integer(total);
    }
}
