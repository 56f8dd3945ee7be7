package dev.pyrope.resp.commands.stream;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Consumers work in a full store, until their stream alone is as large as the budget. */
class HeadroomTest extends ServerFixture {
    private static final int BUDGET = 16 << 20;
    private static final int ENTRIES = 300;

    @Override
    public Store.Builder store() {
        return Store.builder().memory(BUDGET);
    }

    /** A consumer's long name takes the room that many pending entries would, and leaves some for about a hundred. */
    @BeforeEach
    void nearlyFill() throws IOException {
        for (int number = 1; number <= ENTRIES; number++) {
            client.ask("XADD", "full", "" + number, "f", "v");
        }
        client.pipeline("XGROUP CREATE full g 0", "XADD other 1 f v", "XGROUP CREATE other g 0");
        Slice key = Slice.of("full");
        try (StoreSession session = server.store.openSession()) {
            long[] size = {0};
            session.read(key, value -> size[0] = value.footprint());
            Slice name = Slice.of(new byte[BUDGET - (int) size[0] - 7000]);
            CollectionType.STREAM.shrink(
                    session, key, stream -> stream.group(Slice.of("g")).addConsumer(name, 0));
        }
    }

    @Test
    void deliveriesStopAtTheBudgetAndGoOnOnceTheyAreAcknowledged() throws IOException {
        int delivered = drain();

        assertThat(delivered).isBetween(50, 150);
        assertThat(client.pipeline(
                        "XREADGROUP GROUP g new STREAMS full 0",
                        "XCLAIM full g ann 0 " + ENTRIES + " FORCE",
                        "XAUTOCLAIM full g new 0 -"))
                .allMatch(reply -> reply.startsWith("-OOM"));
        assertThat(client.pipeline("XREADGROUP GROUP g ann COUNT 1 STREAMS full 0", "XCLAIM full g ann 0 1 JUSTID"))
                .containsExactly("*[*[$\"full\" *[*[$\"1-0\" *[$\"f\" $\"v\"]]]]]", "*[$\"1-0\"]");
        for (int number = 1; number <= delivered; number++) {
            client.ask("XACK", "full", "g", "" + number);
        }
        assertThat(client.pipeline("XREADGROUP GROUP g ann COUNT 1 STREAMS full >")
                        .get(0))
                .contains("\"" + (delivered + 1) + "-0\"");
    }

    @Test
    void aStreamWithNoRoomDoesNotCostTheClientWhatAnotherHasDelivered() throws IOException {
        drain();

        assertThat(client.pipeline("XREADGROUP GROUP g ann STREAMS other full > >"))
                .containsExactly("*[*[$\"other\" *[*[$\"1-0\" *[$\"f\" $\"v\"]]]]]");
        assertThat(client.pipeline("XREADGROUP GROUP g ann STREAMS other full > >")
                        .get(0))
                .startsWith("-OOM");
    }

    /** Reads until that is refused, and returns how many entries came. */
    private int drain() throws IOException {
        int delivered = 0;
        while (true) {
            var reply = client.ask("XREADGROUP", "GROUP", "g", "ann", "STREAMS", "full", ">");
            if (reply.toString().startsWith("-OOM")) {
                return delivered;
            }
            delivered += reply.item(0).item(1).items().size();
        }
    }
}
