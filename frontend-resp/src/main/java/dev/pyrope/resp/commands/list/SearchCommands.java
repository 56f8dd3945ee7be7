package dev.pyrope.resp.commands.list;

import static dev.pyrope.resp.commands.list.ListCommands.row;
import static dev.pyrope.resp.commands.syntax.Family.LISTS;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;

import dev.pyrope.Slice;
import dev.pyrope.objects.ListValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.Arrays;
import java.util.function.IntConsumer;

/** Commands that look for an element in a list. */
final class SearchCommands {
    private static final long UNLIMITED = Long.MAX_VALUE;

    private SearchCommands() {}

    static void register(CommandTable table) {
        table.add(row(
                        "lpos",
                        -3,
                        "key element [RANK rank] [COUNT count] [MAXLEN length]",
                        "Returns the indexes at which a list has an element.")
                .flags(READONLY)
                .key(1, RO, ACCESS)
                .runs(SearchCommands::positions));
        table.add(row("linsert", 5, "key <BEFORE|AFTER> pivot element", "Adds an element beside another.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, INSERT)
                .runs(SearchCommands::insert));
        table.add(row(
                        "lrem",
                        4,
                        "key count element",
                        "Removes the first, the last or all of the elements that equal one.")
                .flags(WRITE)
                .key(1, RW, DELETE)
                .runs(SearchCommands::remove));
    }

    private static void positions(Call call) {
        Query query = Query.parse(call.request());
        Reply reply = call.reply();
        LISTS.read(call, 1, list -> {
            int mark = query.asArray() ? reply.open() : 0;
            Search search = new Search(call.value(2), query.skipped(), query.count(), reply::integer);
            query.end().visit(list, query.span(), search);
            if (query.asArray()) {
                reply.closeArray(mark, search.found);
            } else if (search.found == 0) {
                reply.nil();
            }
        });
    }

    private static void insert(Call call) {
        boolean after = Options.either(call.request(), 2, "after", "before");
        LISTS.update(call, 1, "linsert", list -> {
            Search pivot = Search.in(list, End.LEFT, call.value(3), 1);
            if (pivot.found > 0) {
                list.add(pivot.highest + (after ? 1 : 0), call.value(4));
            }
            call.reply().integer(pivot.found > 0 || list.size() == 0 ? list.size() : -1);
        });
    }

    private static void remove(Call call) {
        long count = call.request().integer(2);
        LISTS.shrink(call, 1, "lrem", list -> {
            Slice element = call.value(3);
            int from = 0;
            int to = list.size();
            if (count != 0 && count > -to && count < to) {
                Search search = Search.in(list, count > 0 ? End.LEFT : End.RIGHT, element, Math.abs(count));
                to = search.highest + 1;
                from = Math.min(search.lowest, to);
            }
            call.reply().integer(list.removeEqual(from, to, element));
        });
    }

    /** The options of LPOS. It looks at {@code span} elements, and passes over {@code skipped} matches. */
    private record Query(End end, long skipped, long count, long span, boolean asArray) {
        static Query parse(Request request) {
            long rank = 1;
            long count = -1;
            long span = 0;
            for (int index = 3; index < request.count(); index += 2) {
                int value = Options.value(request, index + 1);
                switch (request.lowerCase(index)) {
                    case "rank" -> rank = rank(request.integer(value));
                    case "count" -> count = request.positive(value, "ERR COUNT can't be negative");
                    case "maxlen" -> span = request.positive(value, "ERR MAXLEN can't be negative");
                    default -> throw ErrorReply.syntax();
                }
            }
            // In Redis the lowest rank overflows, and then neither skips a match nor heeds COUNT.
            boolean overflows = rank == Long.MIN_VALUE;
            return new Query(
                    rank > 0 ? End.LEFT : End.RIGHT,
                    overflows ? 0 : Math.abs(rank) - 1,
                    count < 0 ? 1 : count == 0 || overflows ? UNLIMITED : count,
                    span == 0 ? UNLIMITED : span,
                    count >= 0);
        }

        private static long rank(long rank) {
            if (rank == 0) {
                throw new ErrorReply(
                        "ERR RANK can't be zero: use 1 to start from the first match, 2 from the second ... "
                                + "or use negative to start from the end of the list");
            }
            return rank;
        }
    }

    /** Reports the indexes of an element, up to a limit. */
    private static final class Search implements ListValue.Visitor {
        int found;
        int lowest = Integer.MAX_VALUE;
        int highest = -1;

        private final Slice wanted;
        private final long limit;
        private final IntConsumer report;
        private long toSkip;

        Search(Slice wanted, long toSkip, long limit, IntConsumer report) {
            this.wanted = wanted;
            this.toSkip = toSkip;
            this.limit = limit;
            this.report = report;
        }

        static Search in(ListValue list, End end, Slice wanted, long limit) {
            Search search = new Search(wanted, 0, limit, index -> {});
            end.visit(list, UNLIMITED, search);
            return search;
        }

        @Override
        public boolean visit(int index, Slice element) {
            if (!isWanted(element) || toSkip-- > 0) {
                return true;
            }
            lowest = Math.min(lowest, index);
            highest = Math.max(highest, index);
            report.accept(index);
            return ++found < limit;
        }

        private boolean isWanted(Slice element) {
            return element.length() == wanted.length()
                    && Arrays.equals(
                            element.array(),
                            element.offset(),
                            element.offset() + element.length(),
                            wanted.array(),
                            wanted.offset(),
                            wanted.offset() + wanted.length());
        }
    }
}
