package dev.pyrope.resp.push;

import dev.pyrope.resp.settings.LiveSettings;
import dev.pyrope.resp.settings.OutputLimits;
import dev.pyrope.resp.settings.Setting;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Holds a {@link Mailbox} to {@code client-output-buffer-limit}. Safe from any thread. */
final class Arrears {
    private final Mailbox mailbox;
    private final LiveSettings settings;

    /** Ends when the client has been past the soft limit for too long, with true; or with false if it catches up. */
    private volatile @Nullable CompletableFuture<Boolean> grace;

    Arrears(Mailbox mailbox, LiveSettings settings) {
        this.mailbox = mailbox;
        this.settings = settings;
    }

    /** To be called whenever the client's unsent output has grown or shrunk. */
    void check() {
        OutputLimits.Limit limit = limit();
        long unsent = mailbox.unsentBytes();
        if (limit.hardBytes() > 0 && unsent >= limit.hardBytes()) {
            mailbox.disconnect("it passed the hard limit of client-output-buffer-limit");
        } else if (isPastSoft(limit, unsent) != (grace != null)) {
            startOrEndGrace();
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The action can't fail.
    private synchronized void startOrEndGrace() {
        OutputLimits.Limit limit = limit();
        boolean behind = isPastSoft(limit, mailbox.unsentBytes());
        CompletableFuture<Boolean> running = grace;
        if (behind && running == null) {
            CompletableFuture<Boolean> started = new CompletableFuture<>();
            grace = started;
            started.thenAccept(this::graceEnded);
            started.completeOnTimeout(true, limit.softSeconds(), TimeUnit.SECONDS);
        } else if (!behind && running != null) {
            grace = null;
            running.complete(false);
        }
    }

    private synchronized void graceEnded(boolean timedOut) {
        if (timedOut) {
            grace = null;
            if (isPastSoft(limit(), mailbox.unsentBytes())) {
                mailbox.disconnect("it stayed past the soft limit of client-output-buffer-limit");
            }
        }
    }

    private OutputLimits.Limit limit() {
        OutputLimits limits = settings.get(Setting.CLIENT_OUTPUT_BUFFER_LIMIT);
        return mailbox.isSubscribed() ? limits.pubsub() : limits.normal();
    }

    private static boolean isPastSoft(OutputLimits.Limit limit, long unsent) {
        return limit.softBytes() > 0 && unsent >= limit.softBytes();
    }
}
