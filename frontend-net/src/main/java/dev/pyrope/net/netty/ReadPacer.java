package dev.pyrope.net.netty;

import io.netty.channel.Channel;

/** Stops and starts a channel's reads, so that input which can't be run yet stays within the {@link Quotas}. */
final class ReadPacer {
    /** What is collected from a client that waits only for the server: enough for the next turns. */
    private static final int SHORT_READ_AHEAD = 2 * Driver.READ_SIZE;

    private final Channel channel;
    private final Quotas quotas;
    private boolean reading = true;

    /** This connection's part of the read-ahead in {@link Quotas}. */
    private int readAhead;

    ReadPacer(Channel channel, Quotas quotas) {
        this.channel = channel;
        this.quotas = quotas;
    }

    boolean isReading() {
        return reading;
    }

    /** Says how many bytes the connection holds and can't run yet. */
    void hold(int bytes) {
        if (bytes != readAhead) {
            quotas.addReadAhead((long) bytes - readAhead);
            readAhead = bytes;
        }
    }

    /** Whether so much is held that more should be read only if the client may not go on otherwise. */
    boolean hasEnough() {
        return readAhead >= SHORT_READ_AHEAD;
    }

    /** Reads if that is wanted and the quotas allow it. */
    void pace(boolean wanted) {
        boolean allowed = wanted && quotas.mayReadAhead(readAhead);
        if (allowed != reading) {
            reading = allowed;
            channel.config().setAutoRead(allowed);
        }
    }
}
