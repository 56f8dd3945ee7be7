package dev.pyrope.memcached.wire;

import dev.pyrope.KeyBatch;
import dev.pyrope.net.Output;

/**
 * One protocol on one thread. It works a <em>run</em> at a time: consecutive requests whose keys are prefetched together.
 * Framing changes nothing, so a run can be dropped at any request and framed again, on any thread.
 */
public interface Codec {
    /** A run takes no further request once it has this many. */
    int MAX_REQUESTS = 64;

    /**
     * Finds the run that starts at {@code from}, and adds its keys to the batch.
     *
     * @return the index after the run, or {@code from} if too little has arrived
     */
    int frame(Client client, byte[] input, int from, int to, KeyBatch keys);

    /**
     * Executes the run, or as much of it as the output has room for.
     *
     * @throws dev.pyrope.WouldBlockException if what is at {@link #position} needs a thread that may wait
     */
    void execute(Client client, Output output);

    /** The first byte of the input that is not dealt with. */
    int position();

    /** How many bytes the request at the position is known to need, or 0. */
    long needed();

    /** Lets go of the input. */
    void release();
}
