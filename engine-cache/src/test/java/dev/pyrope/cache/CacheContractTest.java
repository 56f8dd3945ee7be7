package dev.pyrope.cache;

import dev.pyrope.contract.SessionContract;
import java.time.InstantSource;

class CacheContractTest extends SessionContract {
    @Override
    protected Engine open(long memory, InstantSource clock) {
        Cache cache = Cache.builder().memory(memory).clock(clock).open();
        return new Engine(cache::openSession, cache::close);
    }
}
