package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Connection;
import dev.pyrope.resp.blocking.Line;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What a {@link Call}'s request leaves to be done once its reply is written and its locks are released. Usually nothing. */
final class Aftermath {
    private final Call call;
    private final List<Runnable> tasks = new ArrayList<>();

    /** Announcements of misses, kept back while the command may yet be run again. */
    private final List<Runnable> misses = new ArrayList<>();

    /** Whether there is anything to do. It is all that the hot path asks. */
    private boolean pending;

    private Outcome outcome = Outcome.ANSWERED;
    private boolean dropsReply;
    private @Nullable CompletableFuture<?> parkedUntil;
    private @Nullable Blocked blocked;

    /** Made when a command first makes a key ready. A retry adds to those that it was run by. */
    private @Nullable Wakeups wakeups;

    Aftermath(Call call, @Nullable Wakeups wakeups) {
        this.call = call;
        this.wakeups = wakeups;
    }

    boolean isPending() {
        return pending;
    }

    Outcome outcome() {
        return outcome;
    }

    void outcome(Outcome outcome) {
        this.outcome = outcome;
        pending = true;
    }

    void add(Runnable task) {
        tasks.add(task);
        pending = true;
    }

    void addMiss(Runnable announcement) {
        misses.add(announcement);
        pending = true;
    }

    void announceMisses() {
        runAll(misses);
    }

    void forgetMisses() {
        misses.clear();
    }

    void dropReply() {
        dropsReply = true;
        pending = true;
    }

    void park(CompletableFuture<?> until) {
        parkedUntil = until;
        outcome(Outcome.PARKED);
    }

    CompletableFuture<?> parkedUntil() {
        return Objects.requireNonNull(parkedUntil);
    }

    void block(Wait wait) {
        blocked = new Blocked(call, wait);
        outcome(Outcome.BLOCKED);
        blocked.join(call.request());
    }

    /** Takes back {@link #block}, for a command that has failed after all. */
    void abandonWait() {
        if (blocked != null) {
            blocked.finish();
            blocked = null;
            outcome = Outcome.ANSWERED;
        }
    }

    /** Notes that this thread has made a key ready. */
    void wake(Line<Blocked> line) {
        if (wakeups == null) {
            wakeups = new Wakeups(call);
        }
        wakeups.add(line);
        pending = true;
    }

    /** Does it all, for the request whose reply starts at the mark. */
    void settle(int mark) {
        if (pending) {
            finishRequest(mark);
            if (wakeups != null && !call.isRetry()) {
                leaveToWorker(wakeups.serve());
            }
            pending = false;
        }
    }

    /** Ends a turn. If anything is pending then a command has thrown, and it may have changed keys all the same. */
    void reset() {
        try {
            if (pending) {
                abandonWait();
                finishRequest(call.reply().mark());
                if (wakeups != null && !call.isRetry()) {
                    wakeups.takeAll().forEach(call.instance().slowPath()::serveSoon);
                }
            }
        } finally {
            pending = false;
            outcome = Outcome.ANSWERED;
            parkedUntil = null;
        }
    }

    private void finishRequest(int mark) {
        boolean isSilent = dropsReply;
        if (isSilent) {
            dropsReply = false;
            call.postponed().drop(mark);
            call.reply().rewind(mark);
        }
        runAll(misses);
        runAll(tasks);
        if (blocked != null) {
            if (!call.isOnLoop()) { // before any other thread can resume the connection
                Connection connection = call.client().connection();
                connection.execute(output -> connection.suspendWhileConnected());
            }
            blocked.begin(isSilent);
            blocked = null;
        }
    }

    /** A client that has its reply gets it only once the lines are served, which holds back its next command. */
    private void leaveToWorker(List<Line<Blocked>> lines) {
        SlowPath slowPath = call.instance().slowPath();
        if (!lines.isEmpty() && (outcome == Outcome.ANSWERED || outcome == Outcome.LEFT_OVER)) {
            call.replyLater(unused -> slowPath.serve(lines));
        } else {
            lines.forEach(slowPath::serveSoon);
        }
    }

    /** Empties the list. A task may add to it. */
    private static void runAll(List<Runnable> tasks) {
        try {
            for (int index = 0; index < tasks.size(); index++) {
                tasks.get(index).run();
            }
        } finally {
            tasks.clear();
        }
    }
}
