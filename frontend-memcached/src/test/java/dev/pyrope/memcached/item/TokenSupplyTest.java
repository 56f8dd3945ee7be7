package dev.pyrope.memcached.item;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.StoreBackend;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class TokenSupplyTest {
    private static final long NOW = 1_800_000_000_000L;

    private final Store store = Store.inMemory();
    private final Backend backend = new StoreBackend(store);

    @AfterEach
    void close() {
        store.close();
    }

    @Test
    void theSavedLimitStaysAheadOfTheTokens() {
        TokenSupply supply = new TokenSupply(new Ledger(backend), Runnable::run, NOW, 10 * TokenSupply.BLOCK);
        for (int block = 0; block < 100; block++) {
            long end = supply.takeBlock(NOW) + TokenSupply.BLOCK;
            assertThat(new Ledger(backend).tokenLimit()).isGreaterThan(end);
        }
    }

    @Test
    void withNothingSavedTheClockKeepsTokensApart() {
        TokenSupply first = new TokenSupply(new Ledger(backend), Runnable::run, NOW);
        long last = 0;
        for (int block = 0; block < 1000; block++) {
            last = first.takeBlock(NOW);
        }
        store.keyspace("memcached-state").clear();

        assertThat(new TokenSupply(new Ledger(backend), Runnable::run, NOW + 1).takeBlock(NOW + 1))
                .isGreaterThan(last + TokenSupply.BLOCK);
    }

    @Test
    void stateThatWasEvictedIsWrittenAgain() {
        Ledger ledger = new Ledger(backend);
        TokenSupply supply = new TokenSupply(ledger, Runnable::run, NOW);
        ledger.setFlushAt(NOW + 5000);
        store.keyspace("memcached-state").clear();

        supply.takeBlock(NOW + 1000);

        assertThat(new Ledger(backend).flushAt()).isEqualTo(NOW + 5000);
        assertThat(new Ledger(backend).tokenLimit()).isEqualTo(ledger.tokenLimit());
    }
}
