package dev.pyrope.resp.push;

import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.PerServer;
import java.lang.System.Logger.Level;
import java.util.Comparator;
import java.util.Iterator;
import java.util.Objects;
import java.util.concurrent.atomic.LongAdder;

/**
 * The heap that all of a server's mailboxes take together, where a message counts once however many hold it. Limits for
 * each client don't bound that, so past a quarter of the heap the clients that are furthest behind are closed.
 */
final class Postage {
    private static final System.Logger LOG = System.getLogger(Postage.class.getName());
    private static final PerServer<Postage> SLOT = new PerServer<>(Postage::new);

    private static final long BUDGET = Runtime.getRuntime().maxMemory() / 4;

    /** The total is added up only when a mailbox passes a multiple of this many bytes. */
    private static final int CHECK_INTERVAL = 8 << 10;

    private final Instance instance;
    private final LongAdder heapInUse = new LongAdder();

    private Postage(Instance instance) {
        this.instance = instance;
    }

    static Postage of(Instance instance) {
        return SLOT.of(instance);
    }

    static void reportClosure(Client client, String reason) {
        LOG.log(
                Level.WARNING,
                () -> "Closed the connection from " + client.connection().remoteAddress() + ", because " + reason);
    }

    LongAdder heapInUse() {
        return heapInUse;
    }

    /** A mailbox has grown by a message, to this size. */
    void afterPost(long bytes, int added) {
        if (bytes % CHECK_INTERVAL < added && heapInUse.sum() > BUDGET) {
            closeLaggards();
        }
    }

    private synchronized void closeLaggards() {
        record Laggard(Mailbox mailbox, boolean spared, long bytes) {}
        if (heapInUse.sum() <= BUDGET) {
            return;
        }
        Iterator<Laggard> worstFirst = instance.clients().stream()
                .map(Mailbox::find)
                .filter(Objects::nonNull)
                .map(mailbox -> new Laggard(
                        mailbox, mailbox.isSpared(), mailbox.backlog().bytes()))
                .filter(laggard -> laggard.bytes() > 0)
                .sorted(Comparator.comparing(Laggard::spared).thenComparingLong(laggard -> -laggard.bytes()))
                .iterator();
        while (worstFirst.hasNext() && heapInUse.sum() > BUDGET) {
            worstFirst
                    .next()
                    .mailbox()
                    .disconnect("unread pushes took a quarter of the Java heap, and it had the most");
        }
    }
}
