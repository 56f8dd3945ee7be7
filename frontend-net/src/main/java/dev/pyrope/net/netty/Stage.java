package dev.pyrope.net.netty;

/** How far a connection is on its way to being closed. */
enum Stage {
    OPEN,
    /** Runs nothing more, and the outbox is emptying. */
    DRAINING,
    /** Netty has all the output, and is sending it. */
    FLUSHING,
    /** The handler has been told. */
    CLOSED
}
