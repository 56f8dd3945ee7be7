package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.commands.admin.InfoFields.forPeople;
import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.StoreStats;
import dev.pyrope.resp.commands.syntax.Containers;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** MEMORY. */
final class MemoryCommands {
    /** What the store spends on a key besides its name and value: a record's header, and about as much in the index. */
    private static final int BYTES_OF_A_KEY = 32;

    /** The budget that each key needs for the index to stay fast. */
    private static final int BUDGET_OF_A_KEY = 40;

    private final Figures figures;

    MemoryCommands(Figures figures) {
        this.figures = figures;
    }

    void register(CommandTable table) {
        Containers.add(table, "memory", "Reports on memory.");
        table.add(command(
                        "memory|usage",
                        -3,
                        "key [SAMPLES count]",
                        "Returns about how many bytes a key and its value take.")
                .flags(READONLY)
                .key(2, RO)
                .runs(MemoryCommands::usage));
        table.add(report("stats", "Returns where the memory is.").runs(this::stats));
        table.add(report("doctor", "Says what is wrong with the memory's use, if anything.")
                .runs(this::doctor));
        table.add(report("malloc-stats", "Describes the memory of the store and of the Java heap.")
                .runs(this::allocations));
        table.add(command("memory|purge", 2, "", "Does nothing: freed memory is reused or returned by itself.")
                .tips("request_policy:all_shards", "response_policy:all_succeeded")
                .runs(call -> call.reply().ok()));
    }

    private static Command.Builder report(String name, String summary) {
        return command("memory|" + name, 2, "", summary)
                .tips("nondeterministic_output", "request_policy:all_shards", "response_policy:special");
    }

    /** Every value knows its size, so SAMPLES is only checked. */
    private static void usage(Call call) {
        Request request = call.request();
        for (int index = 3; index < request.count(); index += 2) {
            if (!request.is(index, "samples") || index + 1 == request.count() || request.integer(index + 1) < 0) {
                throw ErrorReply.syntax();
            }
        }
        if (!call.session()
                .read(
                        call.key(2),
                        value -> call.reply().integer(value.footprint() + request.length(2) + BYTES_OF_A_KEY))) {
            call.reply().nil();
        }
    }

    private void stats(Call call) {
        MemoryUse use = MemoryUse.of(call.instance(), figures);
        StoreStats store = use.store();
        Map<String, Number> stats = new LinkedHashMap<>();
        stats.put("peak.allocated", use.peak());
        stats.put("total.allocated", use.used());
        Stream.of("startup.allocated", "replication.backlog", "clients.slaves").forEach(name -> stats.put(name, 0L));
        stats.put("clients.normal", use.clients());
        Stream.of("cluster.links", "lua.caches", "functions.caches", "overhead.total")
                .forEach(name -> stats.put(name, 0L));
        stats.put("keys.count", store.keys());
        stats.put("keys.bytes-per-key", store.keys() == 0 ? 0 : use.used() / store.keys());
        stats.put("dataset.bytes", use.used());
        stats.put("dataset.percentage", 100.0);
        stats.put("peak.percentage", use.percentOfPeak());
        stats.put("fragmentation", use.fragmentation());
        stats.put("fragmentation.bytes", use.fragmentedBytes());
        stats.put("pyrope.limit", store.memoryLimit());
        stats.put("pyrope.used", store.memoryUsed());
        stats.put("pyrope.index", store.indexBytes());
        stats.put("pyrope.log", store.logBytes());
        stats.put("pyrope.read-cache", store.readCacheBytes());
        stats.put("pyrope.heap", use.heap());
        Reply reply = call.reply();
        call.willShowData();
        reply.map(stats.size());
        stats.forEach((name, value) -> {
            reply.bulk(name);
            if (value instanceof Double share) {
                reply.number(share);
            } else {
                reply.integer(value.longValue());
            }
        });
    }

    private void doctor(Call call) {
        MemoryUse use = MemoryUse.of(call.instance(), figures);
        StoreStats store = use.store();
        List<String> findings = new ArrayList<>();
        if (use.used() > store.memoryLimit()) {
            findings.add("The data set (" + forPeople(use.used()) + ") is larger than --memory ("
                    + forPeople(store.memoryLimit()) + "), so some reads wait for the disk.");
        }
        if (store.keys() > store.memoryLimit() / BUDGET_OF_A_KEY) {
            findings.add("The index is crowded, which slows lookups. Give --memory " + BUDGET_OF_A_KEY
                    + " bytes for each key.");
        }
        if (use.heap() > Runtime.getRuntime().maxMemory() / 10 * 9) {
            findings.add("The Java heap is over 90% full (" + forPeople(use.heap()) + "). If it stays so, raise -Xmx.");
        }
        if (use.clients() > store.memoryLimit() / 10) {
            findings.add("Connections hold " + forPeople(use.clients())
                    + " of requests and replies. CLIENT LIST shows which.");
        }
        call.reply()
                .verbatim((findings.isEmpty()
                                ? "Nothing seems wrong with the use of memory."
                                : String.join("\n", findings))
                        + "\n");
    }

    private void allocations(Call call) {
        MemoryUse use = MemoryUse.of(call.instance(), figures);
        StoreStats store = use.store();
        call.reply()
                .verbatim(String.format(
                        "Store: %s of %s (index %s, log %s, read cache %s)\nJava heap: %s of %s\n",
                        forPeople(store.memoryUsed()),
                        forPeople(store.memoryLimit()),
                        forPeople(store.indexBytes()),
                        forPeople(store.logBytes()),
                        forPeople(store.readCacheBytes()),
                        forPeople(use.heap()),
                        forPeople(Runtime.getRuntime().maxMemory())));
    }
}
