package dev.pyrope.contract;

import dev.pyrope.Store;
import dev.pyrope.testing.Layout;
import java.time.InstantSource;

class DefaultStoreContractTest extends SessionContract {
    @Override
    protected Engine open(long memory, InstantSource clock) {
        Store store = Layout.DEFAULT.builder(memory).clock(clock).open();
        return new Engine(store::openSession, store::close);
    }
}
