package dev.pyrope.internal.store;

import dev.pyrope.Durability;
import dev.pyrope.StorageException;
import dev.pyrope.device.Device;
import dev.pyrope.internal.checkpoint.Catalog;
import dev.pyrope.internal.checkpoint.Checkpoint;
import dev.pyrope.internal.keyspace.KeyspaceTable;
import dev.pyrope.internal.log.KeyHasher;
import dev.pyrope.internal.recovery.Recovery;
import dev.pyrope.internal.type.Types;
import dev.pyrope.internal.write.Journal;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/** Makes a store's parts, new or as its device describes them. After a failure it leaves nothing open. */
final class Opening {
    private final Settings settings;
    private final RandomGenerator random;
    private @Nullable Device device;
    private @Nullable Assembly parts;
    private List<String> storedTypes = List.of();

    private Opening(Settings settings, RandomGenerator random) {
        this.settings = settings;
        this.random = random;
    }

    static Assembly open(Settings settings, RandomGenerator random) {
        Opening opening = new Opening(settings, random);
        try {
            return opening.open();
        } catch (IOException e) {
            opening.undo(e);
            throw new StorageException("The store can't be opened: " + Journal.describe(e), e);
        } catch (RuntimeException | Error e) {
            opening.undo(e);
            throw e;
        }
    }

    private Assembly open() throws IOException {
        Settings.Storage storage = settings.storage();
        Device opened = storage.openDevice();
        device = opened;
        Checkpoint checkpoint = Catalog.newest(opened);
        if (checkpoint == null) {
            Catalog.keepOnly(opened, null);
            return start(assemble(new KeyHasher(random), KeyspaceTable.EMPTY, settings.indexSize(), 0), 0);
        }
        storedTypes = checkpoint.types();
        Recovery recovery = new Recovery(checkpoint);
        Assembly restored = tryRestore(checkpoint, recovery);
        Catalog.keepOnly(opened, checkpoint);
        Assembly made = restored != null ? restored : rebuild(checkpoint, recovery);
        start(made, recovery.replayOperations(made.engine, made.services));
        if (restored == null && storage.durability() != Durability.NONE) {
            made.persistence.takeCheckpoint();
        }
        return made;
    }

    private @Nullable Assembly tryRestore(Checkpoint checkpoint, Recovery recovery) throws IOException {
        long indexSize = checkpoint.index() == null
                ? settings.indexSize()
                : checkpoint.index().size();
        if (indexSize > Math.max(settings.indexMaxSize() / 2, settings.indexSize())) {
            return null;
        }
        long pagedFrom = recovery.pagedFrom(settings.pageSize());
        Assembly made = assemble(new KeyHasher(checkpoint.secrets()), checkpoint.keyspaces(), indexSize, pagedFrom);
        made.checkpointer.adopt(checkpoint, true);
        if (recovery.tryRestore(made.engine)) {
            return made;
        }
        made.freeMemory();
        parts = null;
        return null;
    }

    private Assembly rebuild(Checkpoint checkpoint, Recovery recovery) throws IOException {
        KeyspaceTable names = checkpoint.keyspaces().emptied();
        Assembly made = assemble(new KeyHasher(checkpoint.secrets()), names, settings.indexSize(), 0);
        made.checkpointer.adopt(checkpoint, false);
        recovery.rebuild(made.engine, made.services);
        return made;
    }

    private Assembly assemble(KeyHasher hasher, KeyspaceTable keyspaces, long indexSize, long pagedFrom) {
        Assembly made = new Assembly(
                settings,
                Objects.requireNonNull(device),
                hasher,
                keyspaces,
                new Types(settings.types(), storedTypes),
                indexSize,
                pagedFrom,
                random);
        parts = made;
        return made;
    }

    private Assembly start(Assembly made, long position) throws IOException {
        made.clock.resume();
        Settings.Storage storage = settings.storage();
        made.persistence.open(storage.durability(), storage.defersWrites() || !storage.hasDevice(), position);
        made.services
                .eviction()
                .configure(settings.limit().bytes(), settings.limit().policy());
        return made;
    }

    private void undo(Throwable failure) {
        if (parts != null) {
            parts.freeMemory();
        }
        try {
            if (device != null) {
                device.close();
            }
        } catch (IOException e) {
            failure.addSuppressed(e);
        }
    }
}
