package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;

/** Fetches the records that requests are about to use, going by their commands' rows. */
final class Lookahead {
    /** The most keys of one EXEC that are fetched together. */
    private static final int MAX_QUEUED_KEYS = 4096;

    private Lookahead() {}

    /**
     * Starts to fetch the keys of a run that the call's client sent. Inside MULTI they are of no use before EXEC.
     *
     * @return false if some are on their way from the device, and then {@code whenArrived} will run
     */
    static boolean tryFetch(Call call, Run run, KeyBatch keys, Runnable whenArrived) {
        keys.clear();
        Multi multi = call.client().multi();
        if (multi == null) {
            call.use(call.client().database());
            run.addKeys(keys);
        } else if (run.endsWithExec()) {
            multi.addKeys(call, keys, MAX_QUEUED_KEYS);
            run.addKeys(keys);
        }
        return keys.size() == 0 || call.session().tryPrefetch(keys, whenArrived);
    }

    /** On a worker: overlaps the reads of a request that has more keys than its run could fetch. */
    static void fetchOverflow(Call call, Command command) {
        if (call.keysOf(command).size() > Run.MAX_KEYS) {
            KeyBatch keys = call.session().newKeyBatch();
            call.use(call.client().database());
            addKeys(call, command, keys, Integer.MAX_VALUE);
            call.session().prefetch(keys);
        }
    }

    /** Adds the keys of the request that the call points at, until the batch has this many. */
    static void addKeys(Call call, Command command, KeyBatch keys, int limit) {
        Keys found = call.keysOf(command);
        for (int key = 0; key < found.size() && keys.size() < limit; key++) {
            keys.add(call.key(found.index(key)));
        }
    }
}
