package dev.pyrope.memcached.item;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Store;
import dev.pyrope.memcached.Backend;
import dev.pyrope.memcached.StoreBackend;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TokenSupplyTest {
    private static final long NOW = 1_800_000_000_000L;

    private final Store store = Store.inMemory();
    private Backend backend;

    @TempDir
    Path directory;

    @BeforeEach
    void open() {
        backend = new StoreBackend(store, directory);
    }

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
    void withNothingSavedTheClockKeepsTokensApart() throws IOException {
        TokenSupply first = new TokenSupply(new Ledger(backend), Runnable::run, NOW);
        long last = 0;
        for (int block = 0; block < 1000; block++) {
            last = first.takeBlock(NOW);
        }
        Files.delete(directory.resolve("memcached-state"));

        assertThat(new TokenSupply(new Ledger(backend), Runnable::run, NOW + 1).takeBlock(NOW + 1))
                .isGreaterThan(last + TokenSupply.BLOCK);
    }

    @Test
    void aLimitThatCouldNotBeRaisedIsTriedAgainLater() throws IOException {
        TokenSupply supply = new TokenSupply(new Ledger(backend), Runnable::run, NOW, TokenSupply.BLOCK);
        long limit = new Ledger(backend).tokenLimit();
        Path obstacle = Files.createDirectories(directory.resolve("memcached-state.new/obstacle"));
        supply.takeBlock(NOW);
        Files.delete(obstacle);

        supply.takeBlock(NOW + 1);
        assertThat(new Ledger(backend).tokenLimit()).isEqualTo(limit);
        long end = supply.takeBlock(NOW + 60_000) + TokenSupply.BLOCK;
        assertThat(new Ledger(backend).tokenLimit()).isGreaterThan(end);
    }
}
