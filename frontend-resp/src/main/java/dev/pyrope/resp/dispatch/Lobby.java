package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Connection;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The connections that found the store's gate shut. Whichever comes first lets each try again: the gate's opening, a
 * break between scripts, or the server turning busy. Safe from any thread.
 */
final class Lobby {
    /** How long scripts stand back for connections whose loops are slow to get to them. */
    private static final long PATIENCE_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    private final Queue<Ticket> tickets = new ConcurrentLinkedQueue<>();

    /** One wait of one paused connection. */
    final class Ticket {
        private final Connection connection;
        private final AtomicBoolean isCalled = new AtomicBoolean();
        private final CountDownLatch served = new CountDownLatch(1);

        private Ticket(Connection connection) {
            this.connection = connection;
        }

        /** Leaves the lobby, and resumes the connection unless that has been done. */
        void leave() {
            tickets.remove(this);
            call();
        }

        /** Says that the connection has had its turn, or is gone. */
        void redeem() {
            served.countDown();
        }

        private void call() {
            if (isCalled.compareAndSet(false, true)) {
                connection.resume();
            }
        }
    }

    Ticket enter(Connection connection) {
        Ticket ticket = new Ticket(connection);
        tickets.add(ticket);
        return ticket;
    }

    boolean isEmpty() {
        return tickets.isEmpty();
    }

    /** Resumes all who wait now, and returns their tickets. */
    List<Ticket> callAll() {
        List<Ticket> called = new ArrayList<>();
        for (Ticket ticket; (ticket = tickets.poll()) != null; ) {
            called.add(ticket);
        }
        called.forEach(Ticket::call);
        return called;
    }

    /** Also waits, briefly, until they have had their turns. Otherwise the next script would shut them out again. */
    void serveAll() throws InterruptedException {
        long deadline = System.nanoTime() + PATIENCE_NANOS;
        for (Ticket ticket : callAll()) {
            if (!ticket.served.await(deadline - System.nanoTime(), TimeUnit.NANOSECONDS)) {
                return;
            }
        }
    }
}
