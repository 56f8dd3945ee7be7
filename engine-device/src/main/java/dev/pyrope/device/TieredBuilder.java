package dev.pyrope.device;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * Describes a device that keeps its segments in several others, and reads each from the nearest that has it.
 *
 * <pre>{@code
 * Device device = Device.tiered()
 *         .tier(Device.inMemory(), 256L << 20)
 *         .tier(Device.files(ssd), 100L << 30).commit()
 *         .tier(Device.files(archive))
 *         .open();
 * }</pre>
 *
 * <p>Appends go to the <em>commit tier</em> and those nearer, and a sync returns once they all have the bytes. The tiers
 * beyond catch up in the background, in the order of the syncs. {@link Device#delete} and {@link Device#close} wait for
 * that, and fail if a tier does.
 *
 * <p>A copy that is not yet whole has an empty segment beside it, named {@code writing-} or {@code copying-} and 64
 * hexadecimal digits. The tiered device refuses such names.
 *
 * <p>For one thread, and one call of {@link #open}.
 */
public final class TieredBuilder {
    private final List<Tier> tiers = new ArrayList<>();
    private int commit = -1;
    private boolean opened;

    TieredBuilder() {}

    /** Adds a tier that keeps every segment, beyond those added so far. */
    public TieredBuilder tier(Device device) {
        return tier(device, Tier.UNLIMITED);
    }

    /**
     * Adds a tier beyond those added so far. Past its capacity in bytes, its oldest closed segments stay only in the
     * farther tiers, and appends wait until those have them. A segment that is still open may overfill it.
     */
    public TieredBuilder tier(Device device, long capacity) {
        if (capacity < 0) {
            throw new IllegalArgumentException("A tier's capacity can't be negative, but is " + capacity);
        }
        if (device instanceof TieredDevice) {
            throw new IllegalArgumentException("A tiered device can't be a tier. Add its tiers one by one.");
        }
        if (tiers.stream().map(Tier::device).anyMatch(device::equals)) {
            throw new IllegalArgumentException("The device is a tier already");
        }
        tiers.add(new Tier(device, capacity));
        return this;
    }

    /** Makes the tier that was just added the commit tier, which is otherwise the last. */
    public TieredBuilder commit() {
        if (tiers.isEmpty() || commit >= 0) {
            throw new IllegalStateException("Call commit() once, right after adding the commit tier");
        }
        commit = tiers.size() - 1;
        return this;
    }

    /**
     * Settles what a crash left, and returns the device, which closes its tiers when it is closed. They are also closed
     * if this throws an {@link IOException}.
     *
     * @throws IllegalStateException if there is no tier, or the last has a capacity
     */
    public Device open() throws IOException {
        if (opened) {
            throw new IllegalStateException("These tiers have been opened already");
        }
        if (tiers.isEmpty() || tiers.get(tiers.size() - 1).isLimited()) {
            throw new IllegalStateException("A tiered device needs a last tier with no capacity, to keep everything");
        }
        opened = true;
        TieredDevice device = new TieredDevice(List.copyOf(tiers), commit >= 0 ? commit : tiers.size() - 1);
        try {
            device.recover();
        } catch (IOException | RuntimeException e) {
            Segments.cleanUp(e, device);
            throw e;
        }
        return device;
    }
}
