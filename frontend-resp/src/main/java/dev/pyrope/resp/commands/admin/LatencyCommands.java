package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.stats.Histogram;
import dev.pyrope.resp.stats.LatencyMonitor;
import dev.pyrope.resp.stats.LatencyMonitor.History;
import dev.pyrope.resp.stats.LatencyMonitor.Sample;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.time.Instant;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** LATENCY. */
final class LatencyCommands {
    private final LatencyMonitor monitor;

    LatencyCommands(LatencyMonitor monitor) {
        this.monitor = monitor;
    }

    void register(CommandTable table) {
        Containers.add(table, "latency", "Reports delays.");
        table.add(report("latest", 2, "", "Returns the latest and the longest delay of each event.")
                .runs(this::latest));
        table.add(report("history", 3, "event", "Returns the times and lengths of an event's delays.")
                .runs(this::history));
        table.add(report("graph", 3, "event", "Draws an event's delays.").runs(this::graph));
        table.add(report("doctor", 2, "", "Sums up the delays, and names their usual causes.")
                .runs(this::doctor));
        table.add(report("histogram", -2, "[command...]", "Returns how the times of commands are distributed.")
                .runs(LatencyCommands::histogram));
        table.add(row("reset", -2, "[event...]", "Forgets the delays of these events, or of all.")
                .tips("request_policy:all_nodes", "response_policy:all_succeeded")
                .runs(this::reset));
    }

    /** The histograms of those commands that have run, by name; none while {@code latency-tracking} is off. */
    static Map<String, Histogram> histograms(Call call, Collection<Command> commands) {
        Map<String, Histogram> histograms = new LinkedHashMap<>();
        if (call.instance().settings().get(Setting.LATENCY_TRACKING)) {
            commands.forEach(command -> histograms.put(
                    command.name(), new Histogram(call.counters().of(command).durations())));
            histograms.values().removeIf(histogram -> histogram.calls() == 0);
        }
        return histograms;
    }

    private static Command.Builder row(String name, int arity, String syntax, String summary) {
        return command("latency|" + name, arity, syntax, summary).flags(ADMIN, NOSCRIPT, LOADING, STALE);
    }

    private static Command.Builder report(String name, int arity, String syntax, String summary) {
        return row(name, arity, syntax, summary)
                .tips("nondeterministic_output", "request_policy:all_nodes", "response_policy:special");
    }

    private void latest(Call call) {
        List<History> histories = monitor.all();
        Reply reply = call.reply();
        reply.array(histories.size());
        for (History history : histories) {
            reply.array(4);
            reply.bulk(history.event());
            reply.integer(history.latest().time());
            reply.integer(history.latest().millis());
            reply.integer(history.worstMillis());
        }
    }

    private void history(Call call) {
        List<Sample> samples =
                monitor.of(call.request().text(2)).map(History::samples).orElse(List.of());
        Reply reply = call.reply();
        reply.array(samples.size());
        for (Sample sample : samples) {
            reply.array(2);
            reply.integer(sample.time());
            reply.integer(sample.millis());
        }
    }

    private void graph(Call call) {
        Request request = call.request();
        History history = monitor.of(request.text(2))
                .orElseThrow(() -> new ErrorReply("ERR No samples available for event '" + request.excerpt(2) + "'"));
        call.reply().verbatim(LatencyReports.graph(history, Instant.now().getEpochSecond()));
    }

    private void doctor(Call call) {
        long threshold = call.instance().settings().get(Setting.LATENCY_MONITOR_THRESHOLD);
        call.reply().verbatim(LatencyReports.diagnosis(monitor.all(), threshold));
    }

    private void reset(Call call) {
        Request request = call.request();
        Set<String> events =
                IntStream.range(2, request.count()).mapToObj(request::lowerCase).collect(Collectors.toSet());
        call.reply().integer(monitor.forget(event -> events.isEmpty() || events.contains(event)));
    }

    private static void histogram(Call call) {
        CommandTable table = call.instance().table();
        Request request = call.request();
        Set<Command> commands = new LinkedHashSet<>(request.count() == 2 ? table.commandsAndSubcommands() : List.of());
        for (int index = 2; index < request.count(); index++) {
            Command command = table.named(request.lowerCase(index));
            if (command != null) {
                commands.add(command);
                commands.addAll(command.subcommands());
            }
        }
        Map<String, Histogram> histograms = histograms(call, commands);
        Reply reply = call.reply();
        reply.map(histograms.size());
        histograms.forEach((name, histogram) -> {
            Map<Long, Long> buckets = histogram.cumulativeMicros();
            reply.bulk(name);
            reply.map(2);
            reply.entry("calls", histogram.calls());
            reply.bulk("histogram_usec");
            reply.map(buckets.size());
            buckets.forEach((micros, calls) -> {
                reply.integer(micros);
                reply.integer(calls);
            });
        });
    }
}
