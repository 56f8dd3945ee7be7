package dev.pyrope.resp.commands.list;

import dev.pyrope.Slice;
import dev.pyrope.objects.ListValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.wire.Request;

/** The two ends of a list. */
enum End {
    LEFT("lpush", "lpop"),
    RIGHT("rpush", "rpop");

    final String pushEvent;
    final String popEvent;

    End(String pushEvent, String popEvent) {
        this.pushEvent = pushEvent;
        this.popEvent = popEvent;
    }

    static End parse(Request request, int index) {
        return Options.either(request, index, "left", "right") ? LEFT : RIGHT;
    }

    void push(ListValue list, Slice element) {
        list.add(this == LEFT ? 0 : list.size(), element);
    }

    /** A copy of the outermost element. */
    Slice peek(ListValue list) {
        return list.get(this == LEFT ? 0 : list.size() - 1);
    }

    /** Shows up to {@code count} elements, from this end inward. */
    void visit(ListValue list, long count, ListValue.Visitor visitor) {
        int span = (int) Math.min(count, list.size());
        if (this == LEFT) {
            list.visit(0, span, visitor);
        } else {
            list.visitBackward(list.size() - span, list.size(), visitor);
        }
    }

    /** Removes elements that are there. */
    void drop(ListValue list, int count) {
        int from = this == LEFT ? 0 : list.size() - count;
        list.removeRange(from, from + count);
    }
}
