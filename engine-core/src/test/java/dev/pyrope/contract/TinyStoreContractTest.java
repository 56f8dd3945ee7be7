package dev.pyrope.contract;

import dev.pyrope.Store;
import dev.pyrope.testing.Layout;
import java.time.InstantSource;

class TinyStoreContractTest extends SessionContract {
    @Override
    protected Engine open(long memory, InstantSource clock) {
        Store store = Layout.TINY.builder(memory).clock(clock).open();
        return new Engine(store::openSession, store::close);
    }
}
