package dev.pyrope.resp;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.Store;
import dev.pyrope.net.Protocol;
import dev.pyrope.resp.access.StoredUsers;
import dev.pyrope.resp.access.Users;
import dev.pyrope.resp.commands.StandardCommands;
import dev.pyrope.resp.dispatch.CommandLoop;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.storage.Persistence;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Redis's protocol over a store. Close the endpoint first, then this, then the store. */
public final class RespProtocol implements Protocol, AutoCloseable {
    private final Instance instance;
    private final Persistence persistence;
    private final Host host;

    /**
     * The store must have been opened as {@link StorageSettings#applyTo} says for these settings.
     *
     * @throws UncheckedIOException if the users can't be read
     */
    public RespProtocol(Store store, Settings settings, Host host, List<Addon> addons) {
        this.host = host;
        Map<String, String> values = settings.values();
        instance = new Instance(store, Integer.parseInt(values.getOrDefault("databases", "16")));
        persistence = new Persistence(store, StorageSettings.of(values));
        StandardCommands.register(instance, persistence, settings, host);
        addons.forEach(addon -> addon.register(instance));
        try { // last, because rules may name the addons' commands
            StoredUsers.of(instance).start(settings.aclFile().orElse(null), settings.declaredUsers());
        } catch (IOException failure) {
            close();
            throw new UncheckedIOException(failure.getMessage(), failure);
        }
    }

    /** Whether a new client must log in before it is served. */
    public boolean needsLogin() {
        return !Users.of(instance).defaultUser().isOpen();
    }

    @Override
    public Loop openLoop() {
        return new CommandLoop(instance);
    }

    @Override
    public byte[] refusal() {
        return "-ERR max number of clients reached\r\n".getBytes(US_ASCII);
    }

    /**
     * Waits for the commands on the slow path and for checkpoints, and ends their threads.
     *
     * @throws dev.pyrope.StorageException if the checkpoint that SHUTDOWN asked for fails
     */
    @Override
    public void close() {
        if (!instance.tryEndScripts()) {
            host.abort("A script does not stop, so the store can't be closed");
        }
        instance.close();
        if (instance.scripts().wasCutShort()) {
            persistence.endWith(Persistence.Ending.NO_SAVE);
        }
        persistence.close();
    }
}
