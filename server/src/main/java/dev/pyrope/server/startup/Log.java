package dev.pyrope.server.startup;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.Level;
import java.util.logging.LogManager;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import java.util.logging.SimpleFormatter;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The server's log, a line for each event. The server writes here directly, because the JDK's logging turns itself off as
 * soon as a signal arrives.
 */
public final class Log extends Handler {
    /** How much is logged. */
    public enum Verbosity {
        DEBUG(Level.FINE),
        VERBOSE(Level.CONFIG),
        NOTICE(Level.INFO),
        WARNING(Level.WARNING);

        private final int least;

        Verbosity(Level least) {
            this.least = least.intValue();
        }

        @Override
        public String toString() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    /** Held so that its level is not collected with it. */
    private static final Logger PYROPE = Logger.getLogger("dev.pyrope");

    private final PrintStream out;
    private final Supplier<Verbosity> verbosity;

    public Log(PrintStream out, Supplier<Verbosity> verbosity) {
        this.out = out;
        this.verbosity = verbosity;
    }

    /** Spells out what would break the line, steer a terminal or be invisible. */
    public static String oneLine(String text) {
        return CONTROL.matcher(text)
                .replaceAll(control -> Matcher.quoteReplacement(
                        String.format("\\u%04x", control.group().codePointAt(0))));
    }

    /** Takes over what the engine and the libraries log. */
    public void captureLibraries() {
        LogManager.getLogManager().reset();
        Logger.getLogger("").addHandler(this);
        PYROPE.setLevel(Level.FINE);
    }

    public void notice(String message) {
        publish(new LogRecord(Level.INFO, message));
    }

    public void warning(String message) {
        publish(new LogRecord(Level.WARNING, message));
    }

    @Override
    public synchronized void publish(LogRecord event) {
        int level = event.getLevel().intValue();
        if (level < verbosity.get().least) {
            return;
        }
        Verbosity label = Verbosity.DEBUG;
        for (Verbosity candidate : Verbosity.values()) {
            label = level >= candidate.least ? candidate : label;
        }
        Instant time = event.getInstant().truncatedTo(ChronoUnit.MILLIS);
        out.println(time + " " + label + ": " + oneLine(String.valueOf(new SimpleFormatter().formatMessage(event))));
        if (event.getThrown() != null) {
            // A message in the trace may repeat a client's text, so none of its lines starts where an event does.
            StringWriter trace = new StringWriter();
            event.getThrown().printStackTrace(new PrintWriter(trace));
            trace.toString().lines().forEach(line -> out.println("    " + oneLine(line.replace("\t", "    "))));
        }
    }

    @Override
    public void flush() {
        out.flush();
    }

    @Override
    public void close() {
        flush();
    }
}
