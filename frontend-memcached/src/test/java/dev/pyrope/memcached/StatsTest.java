package dev.pyrope.memcached;

import static java.util.Map.entry;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Session;
import dev.pyrope.Store;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class StatsTest extends ServerFixture {
    @Test
    void commandsAreCountedOverAllConnectionsUntilAReset() throws IOException {
        client.ask(
                "set k 0 0 1", "1", "add k 0 0 1", "2", "get k k none", "mg none", "incr k 1", "decr none 1", "me k");
        server.connect().ask("touch k 0", "gat 0 none", "cas k 0 0 1 1", "3", "cas none 0 0 1 1", "3", "delete none");
        server.clock.addAndGet(3000);

        Map<String, String> before = client.stats("");
        assertThat(before).contains(entry("cmd_get", "4"), entry("get_hits", "2"), entry("get_misses", "2"));
        assertThat(before).contains(entry("cmd_set", "4"), entry("total_items", "1"), entry("curr_items", "1"));
        assertThat(before).contains(entry("cmd_touch", "2"), entry("touch_hits", "1"), entry("cmd_meta", "1"));
        assertThat(before).contains(entry("incr_hits", "1"), entry("decr_misses", "1"), entry("delete_misses", "1"));
        assertThat(before).contains(entry("cas_badval", "1"), entry("cas_misses", "1"), entry("cas_hits", "0"));
        assertThat(before).contains(entry("curr_connections", "2"), entry("uptime", "3"));
        assertThat(before).containsEntry("limit_maxbytes", "" + (128 << 20));

        assertThat(client.ask("stats reset", "delete k", "flush_all")).containsExactly("RESET", "DELETED", "OK");
        assertThat(client.stats(""))
                .contains(entry("cmd_get", "0"), entry("total_connections", "0"), entry("curr_connections", "2"))
                .contains(entry("delete_hits", "1"), entry("cmd_flush", "1"), entry("curr_items", "0"));
    }

    @Test
    void anEngineWithoutSlabsShowsNone() throws IOException {
        assertThat(client.ask("stats items", "stats slabs"))
                .containsExactly("END", "STAT active_slabs 0", "STAT total_malloced 0", "END");
    }

    @Test
    void anEnginesSlabClassesAreShown() throws IOException {
        try (TestServer slabs = new TestServer(Store.builder(), Slabs::new, Settings.DEFAULTS, 1, 0)) {
            Wire wire = slabs.connect();
            assertThat(wire.stats("items"))
                    .containsExactly(
                            entry("items:2:number", "150"),
                            entry("items:2:evicted", "7"),
                            entry("items:2:reclaimed", "3"));
            assertThat(wire.stats("slabs"))
                    .contains(entry("2:total_chunks", "200"), entry("2:free_chunks", "50"), entry("5:used_chunks", "0"))
                    .contains(entry("active_slabs", "2"), entry("total_malloced", "19200"));
            wire.ask("stats reset");
            assertThat(wire.stats("items")).contains(entry("items:2:number", "150"), entry("items:2:evicted", "0"));
        }
    }

    @Test
    void usesAreCountedByPrefixWhileDetailIsOn() throws IOException {
        client.ask("get a:0", "stats detail on", "set a:1 0 0 1", "v", "get a:1 a:2 plain", "delete a:1");
        client.ask("stats detail off", "get a:1");
        assertThat(client.ask("stats detail dump", "stats reset", "stats detail dump"))
                .containsExactly("PREFIX a get 2 hit 1 set 1 del 1", "END", "RESET", "END");
    }

    @Test
    void aListingShowsEachItem() throws IOException {
        long second = server.clock.get() / 1000;
        client.ask("ms YSBi 1 b", "v");
        assertThat(client.ask("lru_crawler metadump all"))
                .containsExactly(
                        "key=a%20b exp=-1 la=" + second + " cas=" + client.token("YSBi b") + " fetch=no cls=1 size=8",
                        "END");

        client.ask("set k 0 100 2", "hi");
        assertThat(client.ask("stats cachedump 1 0", "stats cachedump 2 0", "lru_crawler metadump 2,3"))
                .containsExactly("ITEM k [2 b; " + (second + 100) + " s]", "END", "END", "END");
        assertThat(client.ask("lru_crawler metadump 1,x")).containsExactly("BADCLASS invalid class id");
    }

    @Test
    void aLongListingIsWrittenInPieces() throws Exception {
        int keys = 20_000;
        client.ask(IntStream.range(0, keys)
                .mapToObj(key -> "ms " + key + " 0 q\r\n")
                .toArray(String[]::new));

        Feeder feeder = new Feeder(server.protocol.openLoop(), 1 << 16).feed("lru_crawler metadump all\r\nmn\r\n");

        List<String> lines = feeder.received().lines().toList();
        assertThat(lines).hasSize(keys + 2).doesNotHaveDuplicates().endsWith("END", "MN");
        assertThat(feeder.mostWritten()).isLessThan(feeder.received().length() / 3);
        assertThat(client.ask("stats cachedump 1 15000", "stats cachedump 1 2")).hasSize(15_001 + 3);
    }

    private record Slabs(Store store) implements Backend {
        @Override
        public Session openSession() {
            return store.openSession();
        }

        @Override
        public Figures figures() {
            return new StoreBackend(store).figures();
        }

        @Override
        public List<SlabClass> slabClasses() {
            return List.of(new SlabClass(2, 64, 100, 2, 150, 7, 3), new SlabClass(5, 128, 50, 1, 0, 0, 0));
        }
    }
}
