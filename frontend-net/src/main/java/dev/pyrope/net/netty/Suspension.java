package dev.pyrope.net.netty;

/** Whether a handler is shown its input, and if not, how long that may last. */
enum Suspension {
    NONE,
    /** Until the server has done something. */
    BRIEF,
    /** Perhaps until the client has sent more. */
    OPEN_ENDED,
    /** The same, but no longer than the client's input lasts. */
    WHILE_CONNECTED
}
