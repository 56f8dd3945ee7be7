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
     * Makes the endpoint listen where {@code port} and {@code bind} now say. Blocks, so it is not called on a loop.
     *
     * @throws IOException if the endpoint listens where it did
     */
    void listenAsConfigured() throws IOException;

    /** Starts to stop the server, and returns at once. */
    void shutdown();
}
