package dev.pyrope.simulation;

import static dev.pyrope.testing.Data.anyOf;

import dev.pyrope.StorageException;
import dev.pyrope.internal.file.FileKind;
import dev.pyrope.testing.FaultyDevice;
import dev.pyrope.testing.TappedDevice;
import dev.pyrope.testing.TappedDevice.Action;
import dev.pyrope.testing.TappedDevice.Call;
import java.io.IOException;
import java.util.SplittableRandom;
import java.util.function.Predicate;

/**
 * Brings about one fault, just before a chosen call to the device. Half of the time it waits for one kind of call to one
 * kind of file, or the rare calls would hardly ever be hit.
 */
final class Saboteur implements TappedDevice.Tap {
    enum Fault {
        POWER_LOSS,
        KILL,
        FAILED_WRITE,
        FULL_DISK,
        FAILED_READ
    }

    private static final Fault[] FAULTS = {
        Fault.POWER_LOSS,
        Fault.POWER_LOSS,
        Fault.POWER_LOSS,
        Fault.POWER_LOSS,
        Fault.KILL,
        Fault.KILL,
        Fault.FAILED_WRITE,
        Fault.FAILED_WRITE,
        Fault.FULL_DISK,
        Fault.FAILED_READ
    };

    final Fault fault;
    private final FaultyDevice device;
    private final SplittableRandom random;
    private Predicate<Call> target = call -> false;
    private int callsToSkip;
    private Call struck;
    private FaultyDevice remains;

    Saboteur(FaultyDevice device, SplittableRandom random) {
        this.device = device;
        this.random = random;
        fault = anyOf(random, FAULTS);
    }

    void arm() {
        FileKind kind = anyOf(random, FileKind.values());
        Action action = anyOf(random, Action.values());
        boolean isAimed = random.nextBoolean();
        callsToSkip = random.nextInt(isAimed ? 2 : 1 << random.nextInt(1, 7));
        if (fault == Fault.FAILED_READ) {
            target = call -> call.action() == Action.READ && (!isAimed || call.kind() == kind);
        } else if (isAimed) {
            target = new Call(action, kind)::equals;
        } else {
            target = call -> call.action() != Action.READ;
        }
    }

    void disarm() {
        target = call -> false;
    }

    /** The call that the fault came before, or null. */
    Call struck() {
        return struck;
    }

    /** What a crash has left, or null. The store is not told, and nothing that it does from then on counts. */
    FaultyDevice remains() {
        return remains;
    }

    /** Throws the exception on, unless the device has given cause for it. */
    void excuse(StorageException e) {
        if (!hasFailedACall()) {
            throw e;
        }
    }

    boolean hasFailedACall() {
        return device.hasFailed() || (fault == Fault.FAILED_READ && struck != null);
    }

    @Override
    public void before(Call call) throws IOException {
        if (struck != null || !target.test(call) || callsToSkip-- > 0) {
            return;
        }
        struck = call;
        switch (fault) {
            case POWER_LOSS -> remains = device.afterPowerLoss();
            case KILL -> remains = device.afterKill();
            case FAILED_WRITE -> device.failNextWrite();
            case FULL_DISK -> device.leaveRoomFor(random.nextInt(5000));
            case FAILED_READ -> throw new IOException("Input/output error");
        }
    }
}
