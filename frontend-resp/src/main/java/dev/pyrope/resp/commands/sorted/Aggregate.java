package dev.pyrope.resp.commands.sorted;

import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** How a member's scores in several sets become one. */
enum Aggregate {
    SUM,
    MIN,
    MAX;

    static Aggregate parse(Request request, int index) {
        return switch (request.lowerCase(index)) {
            case "sum" -> SUM;
            case "min" -> MIN;
            case "max" -> MAX;
            default -> throw ErrorReply.syntax();
        };
    }

    static double orZero(double score) {
        return Double.isNaN(score) ? 0 : score;
    }

    /** Unlike {@link Math#min}, this keeps the earlier score if the next is NaN, or the other zero. */
    double apply(double earlier, double next) {
        return switch (this) {
            case SUM -> orZero(earlier + next);
            case MIN -> next < earlier ? next : earlier;
            case MAX -> next > earlier ? next : earlier;
        };
    }
}
