package dev.pyrope.resp;

import dev.pyrope.net.Endpoint;
import java.io.IOException;

/** The server around the protocol, as INFO, CONFIG and SHUTDOWN see it. Called from any thread, event loops too. */
public interface Host {
    /** Pyrope's version. */
    String version();

    /** The absolute path of the configuration file, or an empty string. */
    String configFile();

    /** The bytes of memory that the machine or container has. */
    long machineMemory();

    /** The endpoint that serves this protocol. Asked for only on behalf of one of its connections. */
    Endpoint endpoint();

    /**
     * Makes the endpoint listen where {@code port}, {@code tls-port} and {@code bind} now say. Blocks, so it is not called
     * on a loop.
     *
     * @param reloadsTls whether to follow the other options of TLS too, and read their files again
     * @throws IOException if the endpoint listens as it did. An {@link javax.net.ssl.SSLException} says what is wrong with
     *     those options.
     */
    void listenAsConfigured(boolean reloadsTls) throws IOException;

    /** Starts to stop the server, and returns at once. */
    void shutdown();

    /** Ends the process as a crash would, when it has been asked to stop and can't do so in order. */
    void abort(String reason);
}
