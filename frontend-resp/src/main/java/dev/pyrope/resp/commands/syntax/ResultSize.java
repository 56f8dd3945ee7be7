package dev.pyrope.resp.commands.syntax;

import dev.pyrope.Slice;
import dev.pyrope.WrongTypeException;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;

/**
 * The room that an EXEC reserves for the collection that a command stores. Too little lets the transaction fail halfway,
 * and too much refuses one that would have fitted. So the command is rehearsed, to weigh its result, unless its sources
 * are so small that the store's margin for transactions covers a wrong guess.
 */
public final class ResultSize {
    /** Sources are small if they take at most this part of the memory. */
    private static final int SMALL_PART = 1024;

    /** The most that is reserved on a guess, in bytes. */
    private static final long LARGEST_GUESS = 64 << 10;

    private static final PerServer<Long> MEMORY =
            new PerServer<>(instance -> instance.store().stats().memoryLimit());

    // The bytes that a large collection takes for each element, beside the element's own.
    private static final int MEMBER = 10;
    private static final int SCORED_MEMBER = 30;

    private long bytes;

    private ResultSize() {}

    /**
     * The estimate for a command's row.
     *
     * @param sources finds the indexes of the keys that the result is made of, or none if nothing is stored
     * @param rehearsal adds the result's elements, and neither replies nor counts lookups
     */
    public static ToLongFunction<Call> of(Function<Request, Range> sources, BiConsumer<Call, ResultSize> rehearsal) {
        return call -> {
            if (!call.inExec()) {
                return 0; // its one write is refused whole
            }
            try {
                return estimate(call, sources.apply(call.request()), rehearsal);
            } catch (ErrorReply | WrongTypeException refused) {
                return 0;
            }
        };
    }

    /** Adds an element of a list, or a member of a set. */
    public void add(Slice element) {
        bytes += (long) element.length() + MEMBER;
    }

    /** Adds a member of a sorted set, which holds it twice. */
    public void addScored(Slice member) {
        bytes += 2L * member.length() + SCORED_MEMBER;
    }

    private static long estimate(Call call, Range sources, BiConsumer<Call, ResultSize> rehearsal) {
        long[] footprint = {0};
        for (int index = sources.from(); index < sources.to(); index++) {
            call.session().read(call.key(index), value -> footprint[0] += value.footprint());
        }
        if (footprint[0] <= MEMORY.of(call.instance()) / SMALL_PART) {
            return Math.min(footprint[0], LARGEST_GUESS);
        }
        ResultSize result = new ResultSize();
        rehearsal.accept(call, result);
        return result.bytes;
    }
}
