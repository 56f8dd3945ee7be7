package dev.pyrope.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Keyspace;
import dev.pyrope.Store;
import java.lang.reflect.Proxy;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreBackendTest {
    @ParameterizedTest
    @CsvSource({"true, true", "true, false", "false, true", "false, false"})
    void itemsThatGoWhileKeysAreCountedDoNotChangeWhetherThereAreOthers(boolean hasOther, boolean goFirst) {
        try (Store store = Store.inMemory()) {
            Keyspace items = store.keyspace("memcached");
            byte[] key = {'k'};
            items.upsert(key, key);
            if (hasOther) {
                store.upsert(key, key);
            }
            Store sweeping = (Store) Proxy.newProxyInstance(
                    getClass().getClassLoader(), new Class<?>[] {Store.class}, (proxy, method, arguments) -> {
                        boolean counts = method.getName().equals("stats");
                        if (counts && goFirst) {
                            items.delete(key);
                        }
                        Object result = method.invoke(store, arguments);
                        if (counts) {
                            items.delete(key);
                        }
                        return result;
                    });

            assertThat(new StoreBackend(sweeping).holdsOtherKeys()).isEqualTo(hasOther);
        }
    }
}
