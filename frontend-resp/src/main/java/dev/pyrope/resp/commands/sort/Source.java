package dev.pyrope.resp.commands.sort;

import static dev.pyrope.objects.CollectionType.LIST;
import static dev.pyrope.objects.CollectionType.SET;
import static dev.pyrope.objects.CollectionType.SORTED_SET;

import dev.pyrope.ObjectType;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.dispatch.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The list, set or sorted set that a SORT reads. An absent key is an empty list. */
final class Source {
    private final Call call;
    private String type = LIST.name();
    private int size;

    Source(Call call) {
        this.call = call;
        call.session().read(call.key(1), value -> {
            ObjectType<?> held = value.type();
            type = held == null ? "" : held.name();
        });
        if (isSet()) {
            SET.read(call.session(), call.key(1), set -> size = set.size());
        } else if (type.equals(SORTED_SET.name())) {
            SORTED_SET.read(call.session(), call.key(1), set -> size = set.size());
        } else {
            LIST.read(call.session(), call.key(1), list -> size = list.size());
        }
    }

    int size() {
        return size;
    }

    /** Whether the elements have no order of their own. */
    boolean isSet() {
        return type.equals(SET.name());
    }

    /** Copies of the elements in a window, which counts from the last of a list or sorted set if it is backward. */
    List<byte[]> elements(Range window, boolean backward) {
        List<byte[]> elements = new ArrayList<>();
        int from = backward ? size - window.to() : window.from();
        int to = from + window.count();
        if (isSet()) {
            SET.read(call.session(), call.key(1), set -> set.forEach(member -> elements.add(member.toByteArray())));
            return elements.subList(window.from(), window.to());
        }
        if (type.equals(SORTED_SET.name())) {
            SORTED_SET.read(
                    call.session(),
                    call.key(1),
                    set -> set.forEach(from, to, (member, score) -> elements.add(member.toByteArray())));
        } else {
            LIST.read(
                    call.session(),
                    call.key(1),
                    list -> list.visit(from, to, (index, element) -> elements.add(element.toByteArray())));
        }
        if (backward) {
            Collections.reverse(elements);
        }
        return elements;
    }
}
