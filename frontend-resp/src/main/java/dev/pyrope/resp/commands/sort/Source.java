package dev.pyrope.resp.commands.sort;

import static dev.pyrope.objects.CollectionType.LIST;
import static dev.pyrope.objects.CollectionType.SET;
import static dev.pyrope.objects.CollectionType.SORTED_SET;

import dev.pyrope.ObjectType;
import dev.pyrope.Slice;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.dispatch.Call;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Consumer;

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
        boolean reverses = backward && !isSet();
        int from = reverses ? size - window.to() : window.from();
        forEach(new Range(from, from + window.count()), element -> elements.add(element.toByteArray()));
        if (reverses) {
            Collections.reverse(elements);
        }
        return elements;
    }

    /** A rehearsal holds no lock, so the collection may have shrunk since its size was read. */
    void forEach(Range range, Consumer<Slice> action) {
        if (isSet()) {
            int[] next = {0};
            SET.read(
                    call.session(),
                    call.key(1),
                    set -> set.forEach(member -> {
                        int index = next[0]++;
                        if (index >= range.from() && index < range.to()) {
                            action.accept(member);
                        }
                    }));
        } else if (type.equals(SORTED_SET.name())) {
            SORTED_SET.read(call.session(), call.key(1), set -> {
                int to = Math.min(range.to(), set.size());
                set.forEach(Math.min(range.from(), to), to, (member, score) -> action.accept(member));
            });
        } else {
            LIST.read(call.session(), call.key(1), list -> {
                int to = Math.min(range.to(), list.size());
                list.visit(Math.min(range.from(), to), to, (index, element) -> {
                    action.accept(element);
                    return true;
                });
            });
        }
    }
}
