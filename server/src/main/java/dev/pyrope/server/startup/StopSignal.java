package dev.pyrope.server.startup;

import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/** What a server's main thread waits for. Safe from any thread. */
public final class StopSignal {
    private static final long TRIM_SECONDS = 10;

    /** Only large requests and replies make the heap grow past this. */
    private static final long USUAL_HEAP = 256L << 20;

    private final CountDownLatch stop = new CountDownLatch(1);

    public void raise() {
        stop.countDown();
    }

    public boolean isRaised() {
        return stop.getCount() == 0;
    }

    /** Waits for the signal, and keeps the heap small meanwhile. */
    public void await() throws InterruptedException {
        while (!stop.await(TRIM_SECONDS, TimeUnit.SECONDS)) {
            trimHeap();
        }
    }

    /** Ordinary commands make no garbage, so without this the memory of one huge request would never be given back. */
    private static void trimHeap() {
        Runtime runtime = Runtime.getRuntime();
        if (runtime.totalMemory() - runtime.freeMemory() > USUAL_HEAP) {
            System.gc();
        }
    }
}
