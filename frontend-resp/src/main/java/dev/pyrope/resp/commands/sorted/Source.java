package dev.pyrope.resp.commands.sorted;

import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.dispatch.Call;
import java.util.function.Consumer;

/** One of the keys that a command combines. The command's transaction keeps it as it is between visits. */
final class Source {
    private final Call call;
    private final int index;
    private final boolean plain;
    private int size;
    private double weight = 1;

    /**
     * Finds the key, and refuses anything but a set or a sorted set.
     *
     * @param counted whether that counts as a hit or a miss
     */
    Source(Call call, int index, boolean counted) {
        this.call = call;
        this.index = index;
        Stored stored = counted ? Stored.lookUp(call, index) : Stored.at(call, index);
        plain = stored.typeName().equals(CollectionType.SET.name());
        visit(operand -> size = operand.size());
    }

    int size() {
        return size;
    }

    void weight(double weight) {
        this.weight = weight;
    }

    /** NaN if one factor is 0 and the other infinite. */
    double weigh(double score) {
        return weight * score;
    }

    void visit(Consumer<Operand> visitor) {
        if (plain) {
            CollectionType.SET.read(call.session(), call.key(index), set -> visitor.accept(new Operand.Plain(set)));
        } else {
            CollectionType.SORTED_SET.read(
                    call.session(), call.key(index), set -> visitor.accept(new Operand.Scored(set)));
        }
    }
}
