package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;

import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Draw;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.Reply;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.ObjDoubleConsumer;

/** ZRANDMEMBER. */
final class RandomMembers {
    private RandomMembers() {}

    static void run(Call call) {
        if (call.request().count() == 2) {
            SORTED_SETS.read(call, 1, set -> replyWithOne(set, call.reply()));
            return;
        }
        Draw draw = Draw.parse(call, "withscores");
        if (!draw.movesToWorker()) {
            SORTED_SETS.read(call, 1, set -> replyWithMany(set, draw, call.reply()));
        }
    }

    private static void replyWithOne(SortedSetValue set, Reply reply) {
        if (set.size() == 0) {
            reply.nil();
        } else {
            showAny(set, (member, score) -> reply.bulk(member));
        }
    }

    private static void replyWithMany(SortedSetValue set, Draw draw, Reply reply) {
        int count = draw.begin(set.size());
        ObjDoubleConsumer<Slice> writer = (member, score) -> {
            draw.next();
            reply.bulk(member);
            if (draw.isPaired()) {
                reply.number(score);
            }
        };
        if (draw.repeats()) {
            for (int left = count; left > 0; left--) {
                showAny(set, writer);
            }
        } else if (count == set.size()) {
            set.forEachDescending(0, count, writer);
        } else {
            showDistinct(set, count, writer);
        }
    }

    private static void showAny(SortedSetValue set, ObjDoubleConsumer<Slice> visitor) {
        int rank = ThreadLocalRandom.current().nextInt(set.size());
        set.forEach(rank, rank + 1, visitor);
    }

    /** Floyd's sampling, which draws once for each member that it shows. */
    private static void showDistinct(SortedSetValue set, int count, ObjDoubleConsumer<Slice> visitor) {
        Set<Integer> taken = new HashSet<>();
        for (int last = set.size() - count; last < set.size(); last++) {
            int drawn = ThreadLocalRandom.current().nextInt(last + 1);
            int rank = taken.contains(drawn) ? last : drawn;
            taken.add(rank);
            set.forEach(rank, rank + 1, visitor);
        }
    }
}
