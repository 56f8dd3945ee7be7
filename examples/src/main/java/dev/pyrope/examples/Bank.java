package dev.pyrope.examples;

import dev.pyrope.Codec;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;

/** Moves money in a transaction, so that no other thread can spend it twice or see it in neither account. */
final class Bank {
    private final StoreSession session;

    private Bank(StoreSession session) {
        this.session = session;
    }

    public static void main(String[] args) {
        Slice alice = Slice.of("alice");
        Slice bob = Slice.of("bob");

        try (Store store = Store.inMemory();
                StoreSession session = store.openSession()) {
            Bank bank = new Bank(session);
            bank.add(alice, 100);

            for (long amount : new long[] {70, 50, 30}) {
                System.out.println(amount + (bank.transfer(alice, bob, amount) ? " sent" : " refused"));
                System.out.println("  alice has " + bank.balance(alice) + ", bob has " + bank.balance(bob));
            }
        }
    }

    private boolean transfer(Slice from, Slice to, long amount) {
        boolean[] sent = {false};
        // Both keys are locked before the body starts. There is no rollback, so the body checks before it writes.
        session.transaction().writes(from).writes(to).run(() -> {
            if (balance(from) >= amount) {
                add(from, -amount);
                add(to, amount);
                sent[0] = true;
            }
        });
        return sent[0];
    }

    /** A transaction inside another becomes part of it, so this is atomic both alone and within a transfer. */
    private void add(Slice account, long amount) {
        session.transaction().writes(account).run(() -> {
            byte[] sum = Codec.int64().encode(balance(account) + amount);
            session.upsert(account, Slice.of(sum));
        });
    }

    private long balance(Slice account) {
        long[] balance = {0};
        session.read(account, value -> balance[0] = value.getLong(0));
        return balance[0];
    }
}
