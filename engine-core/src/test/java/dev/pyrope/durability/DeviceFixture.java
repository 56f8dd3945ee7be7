package dev.pyrope.durability;

import static dev.pyrope.internal.store.StoreInternals.smallBuilder;
import static dev.pyrope.testing.Data.MIB;

import dev.pyrope.Durability;
import dev.pyrope.Store;
import dev.pyrope.device.Device;
import dev.pyrope.testing.FaultyDevice;
import dev.pyrope.testing.Logs;
import dev.pyrope.testing.ManualClock;
import dev.pyrope.testing.TappedDevice;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.SplittableRandom;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.io.TempDir;

/** Opens stores with their threads, a small budget and a manual clock, and closes them after the test. */
abstract class DeviceFixture {
    static final int MEMORY = MIB;

    final ManualClock clock = new ManualClock();
    final FaultyDevice disk = new FaultyDevice(new SplittableRandom().nextLong());

    @AutoClose
    final Logs logs = new Logs();

    @TempDir
    Path directory;

    /** The device of the store that was opened last by {@link #onFiles} or {@link #onFaultyDisk}. */
    TappedDevice device;

    private final Deque<Store> opened = new ArrayDeque<>();

    @AfterEach
    void closeStores() {
        opened.forEach(Store::close);
    }

    final Store.Builder small() {
        return smallBuilder(MEMORY).clock(clock);
    }

    final Store.Builder onFiles() {
        try {
            device = new TappedDevice(Device.files(directory));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return small().device(device);
    }

    final Store.Builder onFaultyDisk(Durability durability) {
        device = new TappedDevice(disk);
        return small().device(device).durability(durability);
    }

    final Store open(Store.Builder builder) {
        Store store = builder.open();
        opened.push(store);
        return store;
    }

    /** What would be recovered if the power failed now. */
    final Store afterPowerLoss() {
        return open(small().device(disk.afterPowerLoss()).durability(Durability.NONE));
    }
}
