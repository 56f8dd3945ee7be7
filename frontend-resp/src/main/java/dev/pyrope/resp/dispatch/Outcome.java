package dev.pyrope.resp.dispatch;

/** What becomes of a request. Anything but the first ends its run. */
enum Outcome {
    ANSWERED,
    /** The reply has gaps, or is the connection's last. */
    LEFT_OVER,
    NEEDS_WORKER,
    /** It has not run, and stays in the input. */
    PARKED,
    BLOCKED
}
