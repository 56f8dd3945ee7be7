package dev.pyrope.server;

import dev.pyrope.net.tls.TlsContext;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Supplier;
import javax.net.ssl.SSLEngine;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/**
 * The TLS that new connections get. One that is open keeps what it began with. A reload forgets all sessions, so a client
 * that has lost its trust can't come back by resuming one.
 */
final class TlsInForce implements Supplier<SSLEngine> {
    private final Configuration configuration;
    private volatile @Nullable TlsContext context;

    /** A step that must succeed for new settings to stay. */
    interface Step {
        void run() throws IOException;
    }

    TlsInForce(Configuration configuration) {
        this.configuration = configuration;
    }

    @Override
    public SSLEngine get() {
        return Objects.requireNonNull(context).newEngine();
    }

    /**
     * Reads the files, if TLS has a port.
     *
     * @throws SSLException with one plain line, if nothing has changed
     */
    void load() throws SSLException {
        try {
            if (configuration.get(TlsOptions.PORT) != 0) {
                context = TlsOptions.load(configuration);
            }
        } catch (IOException failure) {
            throw new SSLException(failure.getMessage(), failure);
        }
    }

    /** The files are read before the listeners move, so that a new port never serves the old settings. */
    void reload(Step move) throws IOException {
        TlsContext old = context;
        load();
        try {
            move.run();
        } catch (IOException failure) {
            context = old;
            throw failure;
        }
    }
}
