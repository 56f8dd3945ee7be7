package dev.pyrope.net.netty;

import io.netty.buffer.ByteBufAllocator;
import io.netty.buffer.PooledByteBufAllocator;
import io.netty.util.ResourceLeakDetector;

/** Where an endpoint's buffers come from. */
final class Buffers {
    /** The pool takes memory in chunks of {@code POOL_PAGE << POOL_ORDER} bytes: 1 MiB. */
    private static final int POOL_PAGE = 8192;

    private static final int POOL_ORDER = 7;

    static {
        if (System.getProperty("io.netty.leakDetection.level") == null) {
            ResourceLeakDetector.setLevel(ResourceLeakDetector.Level.DISABLED);
        }
    }

    private Buffers() {}

    /** Only TLS asks for heap buffers, and an arena takes no memory until it is asked. */
    static ByteBufAllocator pool(int threads) {
        return new PooledByteBufAllocator(
                /* preferDirect= */ true,
                /* nHeapArena= */ threads,
                /* nDirectArena= */ threads,
                POOL_PAGE,
                POOL_ORDER,
                PooledByteBufAllocator.defaultSmallCacheSize(),
                PooledByteBufAllocator.defaultNormalCacheSize(),
                /* useCacheForAllThreads= */ false);
    }
}
