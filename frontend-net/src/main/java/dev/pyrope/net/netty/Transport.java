package dev.pyrope.net.netty;

import java.util.Locale;

/** The kernel interfaces that can move the bytes. */
public enum Transport {
    /** The first of the others that works on this machine. */
    AUTO,
    IO_URING,
    EPOLL,
    NIO;

    /** The name in lower case, as settings and logs spell it. */
    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
