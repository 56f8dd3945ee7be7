package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.settings.LiveSettings;
import dev.pyrope.resp.settings.Setting;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** The script that is running, and whether it has run so long that the server is busy. Safe from any thread. */
public final class Scripts {
    /** After a kill, clients wait this long for the script's end before they are told BUSY again. */
    private static final long DYING_NANOS = TimeUnit.MILLISECONDS.toNanos(100);

    private static final String BUSY_WITH_SCRIPT = busyUntil("SCRIPT");
    private static final String BUSY_WITH_FUNCTION = busyUntil("FUNCTION");

    private final LiveSettings settings;
    private volatile @Nullable Nested running;
    private volatile boolean isHalting;
    private volatile boolean wasCutShort;

    Scripts(LiveSettings settings) {
        this.settings = settings;
    }

    /** The script or function that is running. */
    public @Nullable Nested running() {
        return running;
    }

    /** Whether the server's closing has ended a script halfway. What is in memory must then not be saved. */
    public boolean wasCutShort() {
        return wasCutShort;
    }

    /** The error for other clients' commands while the server is busy. Otherwise null. */
    @Nullable
    String refusal() {
        Nested script = running;
        if (script == null) {
            return null;
        }
        long threshold = settings.get(Setting.BUSY_REPLY_THRESHOLD);
        if (threshold == 0 || script.millis() < threshold || script.wasKilledWithin(DYING_NANOS)) {
            return null;
        }
        return script.origin() == Nested.Origin.FUNCTION ? BUSY_WITH_FUNCTION : BUSY_WITH_SCRIPT;
    }

    void begin(Nested script) {
        running = script;
        if (isHalting) {
            script.halt();
        }
    }

    /** Called inside the script's transaction. */
    void end(Nested script) {
        running = null;
        // An EXEC would be left without one of its parts, even if that had not written yet.
        if (isHalting
                && script.isStopped()
                && (script.hasWritten() || script.outer().inExec())) {
            wasCutShort = true;
            script.outer().session().abandon("the server stopped during a script");
        }
    }

    /** Stops the script that is running, and any that follows. */
    void halt() {
        isHalting = true;
        Nested script = running;
        if (script != null) {
            script.halt();
        }
    }

    private static String busyUntil(String killer) {
        return "BUSY Redis is busy running a script. You can only call " + killer + " KILL or SHUTDOWN NOSAVE.";
    }
}
