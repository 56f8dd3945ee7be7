package dev.pyrope.resp.commands.sorted;

import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.wire.Reply;
import java.util.function.ObjDoubleConsumer;

/** How an array of members is written. */
enum Listing {
    MEMBERS,
    /** Each member is followed by its score. */
    FLAT,
    /** Each member is in an array with its score. */
    PAIRS;

    /** What WITHSCORES, or the lack of it, asks for. */
    static Listing of(Reply reply, boolean withScores) {
        if (!withScores) {
            return MEMBERS;
        }
        return reply.version() == 2 ? FLAT : PAIRS;
    }

    /** Starts an array of so many members, and returns what writes each. */
    ObjDoubleConsumer<Slice> start(Reply reply, int count) {
        reply.array(this == FLAT ? 2 * count : count);
        return (member, score) -> {
            if (this == PAIRS) {
                reply.array(2);
            }
            reply.bulk(member);
            if (this != MEMBERS) {
                reply.number(score);
            }
        };
    }

    void write(Reply reply, SortedSetValue set, Range range, boolean descending) {
        SortedSets.forEach(set, range, descending, start(reply, range.count()));
    }
}
