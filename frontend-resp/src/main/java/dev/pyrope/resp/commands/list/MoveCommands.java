package dev.pyrope.resp.commands.list;

import static dev.pyrope.objects.CollectionType.LIST;
import static dev.pyrope.resp.commands.syntax.Family.LISTS;
import static dev.pyrope.resp.dispatch.Flag.BLOCKING;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.DELETE;
import static dev.pyrope.resp.dispatch.KeyFlag.INSERT;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;

import dev.pyrope.Slice;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Timeouts;
import dev.pyrope.resp.dispatch.Wait;
import dev.pyrope.resp.wire.Request;

/** Commands that move an element from one list to another, and may wait for it. */
final class MoveCommands {
    private static final String KEYS = "source-key target-key";
    private static final String ENDS = KEYS + " <LEFT|RIGHT> <LEFT|RIGHT>";
    private static final Move TAIL_TO_HEAD = new Move(End.RIGHT, End.LEFT);

    private MoveCommands() {}

    static void register(CommandTable table) {
        table.add(row("lmove", 5, ENDS, "Moves an element from the end of one list to an end of another.")
                .runs(call -> move(call, Move.parse(call.request()))));
        table.add(
                row("rpoplpush", 3, KEYS, "The same as LMOVE with RIGHT LEFT.").runs(call -> move(call, TAIL_TO_HEAD)));
        table.add(row("blmove", 6, ENDS + " timeout", "Like LMOVE, but waits for the source.")
                .flags(NOSCRIPT, BLOCKING)
                .runs(call -> moveOrWait(call, Move.parse(call.request()))));
        table.add(row("brpoplpush", 4, KEYS + " timeout", "The same as BLMOVE with RIGHT LEFT.")
                .flags(NOSCRIPT, BLOCKING)
                .runs(call -> moveOrWait(call, TAIL_TO_HEAD)));
    }

    private static Command.Builder row(String name, int arity, String syntax, String summary) {
        return ListCommands.row(name, arity, syntax, summary)
                .flags(WRITE, DENYOOM)
                .key(1, RW, ACCESS, DELETE)
                .key(2, RW, INSERT)
                .rewrites(ResultSize.of(request -> new Range(1, 2), MoveCommands::rehearse));
    }

    private static void rehearse(Call call, ResultSize size) {
        boolean namesEnds = call.request().count() >= 5;
        End from = (namesEnds ? Move.parse(call.request()) : TAIL_TO_HEAD).from();
        LIST.read(
                call.session(),
                call.key(1),
                list -> from.visit(list, 1, (index, element) -> {
                    size.add(element);
                    return true;
                }));
    }

    private static void move(Call call, Move move) {
        if (!move.serve(call, 1)) {
            call.reply().nil();
        }
    }

    private static void moveOrWait(Call call, Move move) {
        long timeout = Timeouts.seconds(call, call.request().count() - 1);
        if (call.inExec()) {
            move(call, move);
        } else if (!move.serve(call, 1)) {
            call.block(Wait.forKeys(LIST, 1, 1, timeout, move));
        }
    }

    private record Move(End from, End to) implements Wait.Retry {
        static Move parse(Request request) {
            return new Move(End.parse(request, 3), End.parse(request, 4));
        }

        /**
         * Whatever can fail comes before the removal, so the element is never lost. And a list that is its own target is
         * never empty in between, so it keeps its expiry.
         */
        @Override
        public boolean serve(Call call, int source) {
            Slice element = new Slice();
            boolean exists = LIST.read(call.session(), call.key(source), list -> {
                if (list.size() > 0) {
                    element.wrap(from.peek(list).array());
                    call.reply().bulk(element);
                }
            });
            if (exists) {
                LISTS.update(call, 2, to.pushEvent, list -> to.push(list, element));
                LISTS.shrink(call, source, from.popEvent, list -> from.drop(list, 1));
            }
            return exists;
        }
    }
}
