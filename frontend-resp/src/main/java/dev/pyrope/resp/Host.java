package dev.pyrope.resp;

import dev.pyrope.net.Endpoint;

/** The server around the protocol, as INFO and SHUTDOWN see it. Called from any thread, event loops too. */
public interface Host {
    /** Pyrope's version. */
    String version();

    /** The absolute path of the configuration file, or an empty string. */
    String configFile();

    /** The endpoint that serves this protocol. Asked for only on behalf of one of its connections. */
    Endpoint endpoint();

    /** Starts to stop the server, and returns at once. */
    void shutdown();
}
