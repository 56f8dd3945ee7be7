package dev.pyrope.resp.commands.set;

import static dev.pyrope.resp.commands.syntax.Family.SETS;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.SetValue;
import dev.pyrope.resp.dispatch.Call;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;

/** The sets that a command combines. Only one can be open at a time, so members go from one to the next as copies. */
final class Operands {
    /** An intersection takes so many members of the smallest set at first, and then twice as many each time. */
    private static final int FIRST_BATCH = 64;

    private final Call call;
    private final List<Operand> operands = new ArrayList<>();

    private Operands(Call call) {
        this.call = call;
    }

    /** Finds the sizes of the keys from one index up to another, and so checks their types. */
    static Operands lookUp(Call call, int from, int to) {
        Operands found = new Operands(call);
        for (int index = from; index < to; index++) {
            SETS.read(call, index, found.adder(index));
        }
        return found;
    }

    /** Like {@link #lookUp}, but counts no hits or misses. */
    static Operands at(Call call, int from, int to) {
        Operands found = new Operands(call);
        for (int index = from; index < to; index++) {
            CollectionType.SET.read(call.session(), call.key(index), found.adder(index));
        }
        return found;
    }

    SetValue union() {
        SetValue union = CollectionType.SET.create();
        operands.forEach(operand -> read(operand, set -> set.forEach(union::add)));
        return union;
    }

    /** Goes through whichever is smaller, another set or what is left of the first. */
    SetValue difference() {
        List<Slice> left = new ArrayList<>();
        SetValue excluded = CollectionType.SET.create();
        read(operands.get(0), set -> set.forEach(member -> left.add(copy(member))));
        for (Operand other : operands.subList(1, operands.size())) {
            if (other.size() < left.size()) {
                read(other, set -> set.forEach(excluded::add));
            } else if (!left.isEmpty()) {
                read(other, set -> left.removeIf(set::contains));
            }
        }
        left.removeIf(excluded::contains);
        SetValue difference = CollectionType.SET.create();
        left.forEach(difference::add);
        return difference;
    }

    SetValue intersection() {
        SetValue intersection = CollectionType.SET.create();
        intersect(Long.MAX_VALUE, intersection::add);
        return intersection;
    }

    /** Shows the common members until at least so many are found, and returns how many it showed. */
    long intersect(long enough, Consumer<Slice> visitor) {
        List<Operand> bySize =
                operands.stream().sorted(Comparator.comparingInt(Operand::size)).toList();
        long found = 0;
        long[] cursor = new long[1];
        long batch = Math.min(Math.max(enough, FIRST_BATCH), Integer.MAX_VALUE);
        do {
            List<Slice> common = new ArrayList<>();
            int count = (int) Math.min(batch, Integer.MAX_VALUE);
            read(bySize.get(0), set -> cursor[0] = set.scan(cursor[0], count, member -> common.add(copy(member))));
            for (int next = 1; next < bySize.size() && !common.isEmpty(); next++) {
                read(bySize.get(next), set -> common.removeIf(member -> !set.contains(member)));
            }
            common.forEach(visitor);
            found += common.size();
            batch *= 2;
        } while (cursor[0] != 0 && found < enough);
        return found;
    }

    private Consumer<SetValue> adder(int index) {
        return set -> operands.add(new Operand(index, set.size()));
    }

    private void read(Operand operand, Consumer<SetValue> reader) {
        CollectionType.SET.read(call.session(), call.key(operand.index()), reader);
    }

    private static Slice copy(Slice member) {
        return Slice.of(member.toByteArray());
    }

    private record Operand(int index, int size) {}
}
