package dev.pyrope.resp.commands.admin;

import dev.pyrope.StoreStats;
import dev.pyrope.net.ProcessFigures;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Instance;
import java.util.OptionalLong;

/**
 * Where the memory is at one moment, in bytes, for INFO and MEMORY.
 *
 * @param used the data set, in memory or on disk
 * @param resident the process's memory, where the system tells
 * @param clients input and output that wait in connections
 */
record MemoryUse(StoreStats store, long used, long peak, OptionalLong resident, long clients, long heap) {
    static MemoryUse of(Instance instance, Figures figures) {
        StoreStats store = instance.store().stats();
        long used = store.liveBytes();
        long clients = instance.clients().stream()
                .map(Client::connection)
                .mapToLong(connection -> connection.pendingInput() + connection.pendingOutput())
                .sum();
        Runtime runtime = Runtime.getRuntime();
        return new MemoryUse(
                store,
                used,
                figures.peak(used),
                ProcessFigures.residentBytes(),
                clients,
                runtime.totalMemory() - runtime.freeMemory());
    }

    double percentOfPeak() {
        return peak == 0 ? 100 : 100 * (double) used / (double) peak;
    }

    /** The process's memory for each byte that the store and the Java heap use. */
    double fragmentation() {
        return (double) resident.orElse(0) / (double) (store.memoryUsed() + heap);
    }

    long fragmentedBytes() {
        return resident.isPresent() ? resident.getAsLong() - store.memoryUsed() - heap : 0;
    }
}
