package dev.pyrope.net;

/** A wire protocol, as an {@link Endpoint} sees it. Called from every event loop, so it is thread-safe. */
public interface Protocol {
    /** Makes the state that one event loop's connections share. Called on that loop, before its first connection. */
    Loop openLoop();

    /** The bytes sent to a client that is turned away because there are too many connections. */
    byte[] refusal();

    /** A protocol's state on one event loop. Only that loop's thread calls it or its handlers. */
    interface Loop {
        /** Makes the handler of a new connection, which stays on this loop for life. */
        Handler accept(Connection connection);

        /** Called once as the endpoint closes, after {@link Handler#onClose} of each of the loop's connections. */
        void close();
    }
}
