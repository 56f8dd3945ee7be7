package dev.pyrope.resp.commands.list;

import static dev.pyrope.objects.CollectionType.LIST;

import dev.pyrope.objects.ListValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import java.util.function.Consumer;

/** A change to the list whose key is at some index, with the notifications that follow it. */
final class Change implements Consumer<ListValue> {
    private final Consumer<ListValue> remover;
    private boolean emptied;

    private Change(Consumer<ListValue> remover) {
        this.remover = remover;
    }

    /** Returns whether the list changed. */
    static boolean adding(Call call, int key, String event, Consumer<ListValue> adder) {
        boolean changed = LIST.update(call.session(), call.key(key), adder);
        if (changed) {
            call.announce(Event.LIST, event, key);
        }
        return changed;
    }

    /** Returns whether the list changed. It works in a full store. */
    static boolean removing(Call call, int key, String event, Consumer<ListValue> remover) {
        Change change = new Change(remover);
        if (!LIST.shrink(call.session(), call.key(key), change)) {
            return false;
        }
        call.announce(Event.LIST, event, key);
        if (change.emptied) {
            call.announce(Event.GENERIC, "del", key);
        }
        return true;
    }

    @Override
    public void accept(ListValue list) {
        remover.accept(list);
        emptied = list.size() == 0;
    }
}
