package dev.pyrope.internal.check;

import dev.pyrope.ObjectType;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.device.Device;
import dev.pyrope.internal.check.Inspection.Findings;
import dev.pyrope.internal.check.Inspection.Remains;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;

/** What {@code pyrope check} does and says. */
public final class Check {
    static final int SOUND = 0;
    static final int DAMAGED = 1;
    static final int NOT_CHECKED = 2;

    private final Path directory;
    private final Device device;
    private final Repair repair;
    private final PrintStream out;

    Check(Path directory, Device files, List<ObjectType<?>> types, Runnable afterStep, PrintStream out) {
        this.directory = directory;
        device = new BadSectors(files);
        this.out = out;
        repair = new Repair(directory, device, types, afterStep);
    }

    /** Prints a report, and returns the exit status: 0 if sound or repaired, 1 if damaged, 2 if it could not be checked. */
    public static int run(Path directory, boolean repair, List<ObjectType<?>> types, PrintStream out) {
        return run(directory, repair, types, out, () -> {});
    }

    /** The last argument is called between a repair's changes to the directory. */
    static int run(Path directory, boolean repair, List<ObjectType<?>> types, PrintStream out, Runnable afterStep) {
        if (!Files.isDirectory(directory)) {
            out.println(directory + (Files.exists(directory) ? " is not a directory." : " does not exist."));
            return NOT_CHECKED;
        }
        try (Device device = Device.files(directory)) {
            return new Check(directory, device, types, afterStep, out).check(repair);
        } catch (IOException e) {
            out.println("Can't check " + directory + ": " + Journal.describe(e));
            return NOT_CHECKED;
        }
    }

    int check(boolean mayRepair) throws IOException {
        if (repair.isHalfInstalled()) {
            if (!mayRepair) {
                out.println("A repair of " + directory + " was interrupted. Run it again with --repair to finish it.");
                return DAMAGED;
            }
            repair.install();
            repair.cleanUp();
            out.println("Finished the repair that was interrupted. The original files are in the highest-numbered "
                    + directory.resolve("damaged-N") + ".");
        }
        Findings findings = Inspection.of(device);
        Remains remains = findings.remains();
        if (findings.damage().isEmpty()) {
            out.println(directory + (remains == null ? " holds no store." : " is sound."));
            if (mayRepair && remains != null) {
                repair.cleanUp();
            }
            return remains == null ? NOT_CHECKED : SOUND;
        }
        findings.damage().forEach(out::println);
        if (remains == null) {
            out.println(
                    "Only the checkpoint says what the other files hold, so they can be neither checked nor repaired."
                            + " Restore a backup, or move " + directory + " aside to start empty.");
            return DAMAGED;
        }
        out.println((mayRepair ? "Repairing. " : "The store can be repaired with --repair. ") + describeLoss(remains));
        return mayRepair ? repair(remains) : DAMAGED;
    }

    private int repair(Remains remains) throws IOException {
        Repair.Result result;
        try {
            result = repair.run(remains);
        } catch (IOException | StorageException | StoreFullException e) {
            String reason = e instanceof IOException cause ? Journal.describe(cause) : e.getMessage();
            out.println("The repair failed, and can be run again: " + reason);
            return DAMAGED;
        }
        out.println("The original files are in " + result.originals() + ". Delete that once you no longer need them.");
        Findings after = Inspection.of(device);
        if (!after.damage().isEmpty()) {
            after.damage().forEach(out::println);
            out.println("The repaired store is damaged too. The disk may be failing.");
            return DAMAGED;
        }
        out.println(directory + " is repaired" + (result.keys() < 0 ? "." : ", and holds " + result.keys() + " keys."));
        return SOUND;
    }

    private static String describeLoss(Remains remains) {
        Checkpoint checkpoint = remains.checkpoint();
        if (!remains.hasAllFrames()) {
            long keys = checkpoint.keyspaces().names().stream()
                    .mapToLong(name -> name.counts().keys())
                    .sum();
            return "That loses all records from the first damage on, and every change since the checkpoint of "
                    + Instant.ofEpochMilli(checkpoint.timeMillis()) + ", which had " + keys
                    + " keys. Keys may be missing,"
                    + " have older values or be back after a delete, and transactions may be partial. A backup is better.";
        }
        if (!remains.operations().damage().isEmpty()) {
            long kept = remains.operations().end() - checkpoint.operations().position();
            return "That loses every change from the first damage in the operation log on. It keeps the checkpoint and the "
                    + kept + " bytes of changes before the damage, so the store is exactly as it once was.";
        }
        return "That loses nothing: the other files hold all the data.";
    }
}
