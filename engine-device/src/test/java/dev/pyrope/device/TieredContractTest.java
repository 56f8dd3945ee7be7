package dev.pyrope.device;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.io.TempDir;

/** The capacities are small, so that copies are dropped while they are read. */
class TieredContractTest {
    @TempDir
    Path root;

    @Nested
    class MemoryBeforeFiles extends DeviceContract {
        @Override
        protected Device open() throws IOException {
            return Device.tiered()
                    .tier(Device.inMemory(), 200_000)
                    .tier(Device.files(root))
                    .open();
        }
    }

    @Nested
    class FarTiersThatCatchUp extends DeviceContract {
        @Override
        protected Device open() throws IOException {
            return Device.tiered()
                    .tier(Device.files(root.resolve("near")), 150_000)
                    .commit()
                    .tier(Device.inMemory(), 300_000)
                    .tier(Device.files(root.resolve("far")))
                    .open();
        }
    }
}
