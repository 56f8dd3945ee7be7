package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.objects.CollectionType.SORTED_SET;

import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/** A request to give members scores: ZADD, ZINCRBY or GEOADD. */
public final class Addition {
    /** The words that may come between the key and the first member's arguments. */
    public enum Option {
        NX,
        XX,
        GT,
        LT,
        CH,
        INCR;

        private final String word = name().toLowerCase(Locale.ROOT);
    }

    private static final Option[] OPTIONS = Option.values();

    private final Call call;
    private final Set<Option> options = EnumSet.noneOf(Option.class);
    private final int width;
    private final int first;
    private int added;
    private int updated;

    /** The last score that the options allowed, or NaN. */
    private double result = Double.NaN;

    /**
     * Reads the options, and checks that whole members follow.
     *
     * @param width how many arguments a member has, of which its name is the last
     */
    public Addition(Call call, Set<Option> allowed, int width) {
        this.call = call;
        this.width = width;
        Request request = call.request();
        int index = 2;
        while (index < request.count() && takeOption(index, allowed)) {
            index++;
        }
        first = index;
        if (first == request.count() || (request.count() - first) % width != 0) {
            throw ErrorReply.syntax();
        }
    }

    static void zadd(Call call, boolean increment) {
        Addition addition = new Addition(call, EnumSet.allOf(Option.class), 2);
        if (increment) {
            addition.options.add(Option.INCR);
        }
        addition.checkOptions();
        addition.run(call.request()::number);
    }

    public boolean has(Option option) {
        return options.contains(option);
    }

    /**
     * Reads every score, then adds the members and replies.
     *
     * @param scoreAt reads a score, given the index of a member's first argument
     */
    public void run(IntToDoubleFunction scoreAt) {
        double[] scores = new double[count()];
        Arrays.setAll(scores, member -> scoreAt.applyAsDouble(first + member * width));
        boolean changed = SORTED_SET.update(call.session(), call.key(1), set -> {
            for (int member = 0; member < scores.length; member++) {
                put(set, call.value(first + (member + 1) * width - 1), scores[member]);
            }
        });
        if (changed) {
            call.announce(Event.ZSET, has(Option.INCR) ? "zincr" : "zadd", 1);
        }
        if (has(Option.INCR)) {
            SortedSetCommands.replyWithScore(call.reply(), result);
        } else {
            call.reply().integer(has(Option.CH) ? added + updated : added);
        }
    }

    private int count() {
        return (call.request().count() - first) / width;
    }

    private boolean takeOption(int index, Set<Option> allowed) {
        for (Option option : OPTIONS) {
            if (call.request().is(index, option.word) && allowed.contains(option)) {
                options.add(option);
                return true;
            }
        }
        return false;
    }

    private void checkOptions() {
        if (has(Option.NX) && has(Option.XX)) {
            throw new ErrorReply("ERR XX and NX options at the same time are not compatible");
        }
        if (has(Option.NX) ? has(Option.GT) || has(Option.LT) : has(Option.GT) && has(Option.LT)) {
            throw new ErrorReply("ERR GT, LT, and/or NX options at the same time are not compatible");
        }
        if (has(Option.INCR) && count() > 1) {
            throw new ErrorReply("ERR INCR option supports a single increment-element pair");
        }
    }

    private void put(SortedSetValue set, Slice member, double argument) {
        double old = set.score(member);
        boolean isNew = Double.isNaN(old);
        if (has(isNew ? Option.XX : Option.NX)) {
            return;
        }
        double score = has(Option.INCR) && !isNew ? old + argument : argument;
        if (Double.isNaN(score)) {
            throw new ErrorReply("ERR resulting score is not a number (NaN)");
        }
        if ((has(Option.GT) && score <= old) || (has(Option.LT) && score >= old)) {
            return;
        }
        result = score;
        if (isNew) {
            set.put(member, SortedSets.asStored(score, set.size() + 1, member));
            added++;
        } else if (score != old) {
            set.put(member, SortedSets.asStored(score, set.size(), member));
            updated++;
        }
    }
}
