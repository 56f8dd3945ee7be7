package dev.pyrope.resp.commands.syntax;

import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.Reply;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * One step of HSCAN, SSCAN or ZSCAN. A match can take the product of two lengths that clients choose. So one that may be
 * long is put off until the key is unlocked, and if those add up, left to a worker.
 */
public final class ScanPage {
    /** The most steps of a match that is made at once, which saves copying what it rejects. */
    private static final long QUICK_MATCH = 4096;

    /**
     * Scans a collection, and adds what it visits to the page.
     *
     * @param <V> the collection's interface
     */
    @FunctionalInterface
    public interface Step<V> {
        /** Returns the next cursor. */
        long scan(V collection, long cursor, int count, ScanPage page);
    }

    private final List<Found> found = new ArrayList<>();
    private ScanOptions options = ScanOptions.DEFAULTS;
    private long next;
    private long stepsPutOff;

    private ScanPage() {}

    /** Runs the whole command. As in Redis, options are read only once a key of the type has been found. */
    public static <V> void run(Call call, Family<V> family, Step<V> step) {
        long cursor = ScanOptions.cursor(call.request(), 2);
        ScanPage page = new ScanPage();
        family.read(call, 1, collection -> {
            if (!family.isEmpty(collection)) {
                page.options = ScanOptions.parse(call.request(), 3);
                page.next = step.scan(collection, cursor, page.options.count(), page);
            }
        });
        if (page.stepsPutOff > ScanOptions.MAX_MATCHING_ON_LOOP) {
            call.replyLater(page::reply);
        } else {
            page.reply(call.reply());
        }
    }

    /** Adds a set's member. */
    public void add(Slice name) {
        add(name, () -> null);
    }

    /** Adds a name and what follows it, which is asked for only if the name may match. */
    public void add(Slice name, Supplier<byte @Nullable []> value) {
        byte[] bytes = name.toByteArray();
        long cost = options.cost(bytes);
        boolean isPutOff = cost > QUICK_MATCH;
        if (isPutOff || options.matches(bytes)) {
            stepsPutOff += isPutOff ? cost : 0;
            found.add(new Found(bytes, value.get(), isPutOff));
        }
    }

    private void reply(Reply reply) {
        List<byte[]> strings = new ArrayList<>();
        for (Found each : found) {
            if (!each.isPutOff || options.matches(each.name)) {
                strings.add(each.name);
                if (each.value != null) {
                    strings.add(each.value);
                }
            }
        }
        ScanOptions.reply(reply, next, strings);
    }

    private static final class Found {
        final byte[] name;
        final byte @Nullable [] value;
        final boolean isPutOff;

        Found(byte[] name, byte @Nullable [] value, boolean isPutOff) {
            this.name = name;
            this.value = value;
            this.isPutOff = isPutOff;
        }
    }
}
