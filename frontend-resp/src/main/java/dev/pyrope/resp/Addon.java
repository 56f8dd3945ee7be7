package dev.pyrope.resp;

import dev.pyrope.resp.dispatch.Instance;

/** Commands from outside this module. */
@FunctionalInterface
public interface Addon {
    /** Called once, after the standard commands are in the table and before any client connects. */
    void register(Instance instance);
}
