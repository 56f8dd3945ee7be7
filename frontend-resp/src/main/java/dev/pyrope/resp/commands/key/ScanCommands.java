package dev.pyrope.resp.commands.key;

import static dev.pyrope.resp.commands.key.KeyCommands.generic;
import static dev.pyrope.resp.dispatch.Category.DANGEROUS;
import static dev.pyrope.resp.dispatch.Flag.READONLY;

import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.Visitor;
import dev.pyrope.resp.commands.syntax.ScanOptions;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.text.Glob;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Walks over a database's keys. Keys are copied out before they are matched, so a slow pattern holds no lock. */
public final class ScanCommands {
    /** How many keys RANDOMKEY asks for, to choose among. */
    private static final int RANDOM_CHOICES = 10;

    /** The most keys asked of the store at once, and the highest COUNT that an event loop serves itself. */
    private static final int MAX_STEP = 1000;

    /** How many steps a command makes through a sparse database before it gives the loop back. */
    private static final int MAX_EMPTY_STEPS = 2;

    private ScanCommands() {}

    public static void register(CommandTable table) {
        table.add(generic(
                        "scan",
                        -2,
                        "cursor [MATCH pattern] [COUNT count] [TYPE type]",
                        "Returns some keys, and a cursor to go on from.")
                .flags(READONLY)
                .tips("nondeterministic_output", "request_policy:special")
                .scope(Scope.DATABASE)
                .runs(ScanCommands::scan));
        table.add(generic("keys", 2, "pattern", "Returns every key that matches a pattern.")
                .flags(READONLY)
                .categories(DANGEROUS)
                .tips("request_policy:all_shards", "nondeterministic_output_order")
                .scope(Scope.DATABASE)
                .runs(ScanCommands::keys));
        table.add(generic("randomkey", 1, "", "Returns a key chosen at random.")
                .flags(READONLY)
                .tips("request_policy:all_shards", "nondeterministic_output")
                .scope(Scope.DATABASE)
                .runs(ScanCommands::randomKey));
    }

    private static void scan(Call call) {
        long cursor = ScanOptions.cursor(call.request(), 1);
        ScanOptions options = ScanOptions.parseWithType(call.request(), 2);
        if (options.count() <= MAX_STEP || !call.moveToWorker()) {
            page(call, cursor, options);
        }
    }

    private static void page(Call call, long start, ScanOptions options) {
        Page page = new Page(options.type());
        int count = options.count();
        long cursor = start;
        int steps = MAX_EMPTY_STEPS + count / MAX_STEP;
        do {
            cursor = call.session().scan(cursor, (int) Math.min(count - page.visited, MAX_STEP), page);
        } while (cursor != 0 && page.visited < count && --steps > 0);
        if (page.keys.stream().mapToLong(options::cost).sum() > ScanOptions.MAX_MATCHING_ON_LOOP
                && call.moveToWorker()) {
            return;
        }
        page.keys.removeIf(key -> !options.matches(key));
        ScanOptions.reply(call.reply(), cursor, page.keys);
    }

    private static void keys(Call call) {
        if (call.moveToWorker()) {
            return;
        }
        Glob pattern = new Glob(call.request().bytes(1));
        List<byte[]> matches = new ArrayList<>();
        List<byte[]> keys = new ArrayList<>();
        long cursor = 0;
        do {
            keys.clear();
            cursor = step(call.session(), cursor, MAX_STEP, keys);
            keys.stream().filter(pattern::matches).forEach(matches::add);
        } while (cursor != 0);
        call.reply().bulks(matches);
    }

    /** Scans from a random place to the first keys, and once more from the start if there are none after it. */
    private static void randomKey(Call call) {
        List<byte[]> keys = new ArrayList<>();
        long cursor = ThreadLocalRandom.current().nextLong();
        int ends = call.session().size() == 0 ? 2 : 0; // databases share one index, which may be long to walk
        for (long steps = 0; keys.isEmpty() && ends < 2; steps++) {
            if (steps == MAX_EMPTY_STEPS && call.moveToWorker()) {
                return;
            }
            cursor = step(call.session(), cursor, RANDOM_CHOICES, keys);
            ends += cursor == 0 ? 1 : 0;
        }
        if (keys.isEmpty()) {
            call.reply().nil();
        } else {
            call.reply().bulk(keys.get(ThreadLocalRandom.current().nextInt(keys.size())));
        }
    }

    private static long step(Session session, long cursor, int count, List<byte[]> keys) {
        return session.scan(cursor, count, (key, value) -> keys.add(key.toByteArray()));
    }

    /** Collects the keys of one type, or of all if that is null. */
    private static final class Page implements Visitor {
        private final @Nullable String type;
        private final List<byte[]> keys = new ArrayList<>();
        private long visited;

        Page(@Nullable String type) {
            this.type = type;
        }

        @Override
        public void visit(Slice key, Value value) {
            visited++;
            if (type == null || type.equalsIgnoreCase(Stored.typeName(value))) {
                keys.add(key.toByteArray());
            }
        }
    }
}
