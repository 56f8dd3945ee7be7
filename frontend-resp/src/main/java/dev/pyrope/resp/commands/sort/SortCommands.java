package dev.pyrope.resp.commands.sort;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.ListValue;
import dev.pyrope.resp.access.Permissions;
import dev.pyrope.resp.commands.syntax.Family;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.Objects;

/** SORT and SORT_RO. Only those whose patterns reach other keys need the store to themselves. */
public final class SortCommands {
    private static final String SYNTAX = "key [BY pattern] [LIMIT offset count] [GET pattern]... [ASC|DESC] [ALPHA]";

    /** To sort more elements than this would hold up the other clients of an event loop. */
    private static final int MOST_ON_A_LOOP = 4096;

    /** The place of the STORE key among the row's specifications. */
    private static final int TARGET_SPEC = 2;

    private static final byte[] NOTHING = {};

    private SortCommands() {}

    public static void register(CommandTable table) {
        table.add(
                row("sort", SYNTAX + " [STORE target-key]", "Returns or stores a collection's elements in order.", true)
                        .flags(WRITE, DENYOOM)
                        .unknownKeys(OW, UPDATE)
                        .rewrites(ResultSize.of(SortCommands::sourceOfStore, SortCommands::rehearse))
                        .runs(call -> sort(call, true)));
        table.add(row("sort_ro", SYNTAX, "Like SORT, without STORE.", false)
                .flags(READONLY)
                .runs(call -> sort(call, false)));
    }

    private static Command.Builder row(String name, String syntax, String summary, boolean mayStore) {
        return command(name, -2, syntax, summary)
                .categories(Category.SET, Category.SORTEDSET, Category.LIST, Category.DANGEROUS)
                .key(1, RO, ACCESS)
                .unknownKeys(RO, ACCESS)
                .findsKeys((request, keys) -> findKeys(new SortOptions(request, mayStore), keys))
                .scope(request -> new SortOptions(request, mayStore).reachesKeys() ? Scope.EXCLUSIVE : Scope.STEPS);
    }

    private static void findKeys(SortOptions options, Keys keys) {
        keys.add(1, 0);
        if (options.target != 0) {
            keys.add(options.target, TARGET_SPEC);
        }
    }

    private static Range sourceOfStore(Request request) {
        return new SortOptions(request, true).target == 0 ? new Range(0, 0) : new Range(1, 2);
    }

    /** An estimate: it doesn't sort, and takes what a GET finds to be as long as the element. */
    private static void rehearse(Call call, ResultSize size) {
        SortOptions options = new SortOptions(call.request(), true);
        Source source = new Source(call);
        source.forEach(options.window(source.size()), element -> options.gets().forEach(get -> size.add(element)));
    }

    private static void sort(Call call, boolean mayStore) {
        SortOptions options = new SortOptions(call.request(), mayStore);
        if (options.firstLookup != null && !Permissions.readsEveryKey(call)) {
            throw new ErrorReply(
                    "ERR " + options.firstLookup + " option of SORT denied due to insufficient ACL permissions.");
        }
        if (options.fault != null) {
            throw options.fault;
        }
        Source source = new Source(call);
        if (source.size() > MOST_ON_A_LOOP && !call.inExec() && call.moveToWorker()) {
            return;
        }
        call.countLookup(call.key(1), source.size() > 0);
        List<byte[]> elements = ordered(call, source, options);
        List<Lookup> gets = options.gets();
        if ((long) elements.size() * gets.size() > Integer.MAX_VALUE) {
            throw new ErrorReply("ERR the result would have too many elements");
        }
        if (options.target == 0) {
            send(call, elements, gets);
        } else {
            store(call, elements, gets, options.target);
        }
    }

    private static List<byte[]> ordered(Call call, Source source, SortOptions options) {
        Range window = options.window(source.size());
        // A set's own order differs from one server to the next, so it is neither stored nor shown to a script.
        if (!options.sorts && !(source.isSet() && (options.target != 0 || call.origin() != null))) {
            return source.elements(window, options.descending);
        }
        List<byte[]> elements = source.elements(new Range(0, source.size()), false);
        Lookup by = options.sorts ? options.by : Lookup.ELEMENT;
        Weights.sort(
                elements,
                element -> by.find(call, element),
                options.alphabetical || !options.sorts,
                options.descending);
        return elements.subList(window.from(), window.to());
    }

    private static void send(Call call, List<byte[]> elements, List<Lookup> gets) {
        call.reply().array(elements.size() * gets.size());
        for (byte[] element : elements) {
            for (Lookup get : gets) {
                byte[] found = get.find(call, element);
                if (found == null) {
                    call.reply().nil();
                } else {
                    call.reply().bulk(found);
                }
            }
        }
    }

    private static void store(Call call, List<byte[]> elements, List<Lookup> gets, int target) {
        ListValue result = CollectionType.LIST.create();
        Slice slice = new Slice();
        for (byte[] element : elements) {
            for (Lookup get : gets) {
                result.addLast(slice.wrap(Objects.requireNonNullElse(get.find(call, element), NOTHING)));
            }
        }
        Family.LISTS.store(call, target, "sortstore", result);
    }
}
