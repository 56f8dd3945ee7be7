package dev.pyrope.resp.commands.sorted;

import dev.pyrope.Slice;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.SortedSetValue;
import java.util.function.ObjDoubleConsumer;

/** A sorted set, or a set whose members all have the score 1, while it is being read. */
interface Operand {
    int size();

    /** NaN if the member is absent. */
    double score(Slice member);

    void forEach(ObjDoubleConsumer<Slice> visitor);

    /** See {@link SortedSetValue#scan}. */
    long scan(long cursor, int count, ObjDoubleConsumer<Slice> visitor);

    /** A sorted set. */
    record Scored(SortedSetValue set) implements Operand {
        @Override
        public int size() {
            return set.size();
        }

        @Override
        public double score(Slice member) {
            return set.score(member);
        }

        @Override
        public void forEach(ObjDoubleConsumer<Slice> visitor) {
            set.forEach(visitor);
        }

        @Override
        public long scan(long cursor, int count, ObjDoubleConsumer<Slice> visitor) {
            return set.scan(cursor, count, visitor);
        }
    }

    /** A set. */
    record Plain(SetValue set) implements Operand {
        @Override
        public int size() {
            return set.size();
        }

        @Override
        public double score(Slice member) {
            return set.contains(member) ? 1 : Double.NaN;
        }

        @Override
        public void forEach(ObjDoubleConsumer<Slice> visitor) {
            set.forEach(member -> visitor.accept(member, 1));
        }

        @Override
        public long scan(long cursor, int count, ObjDoubleConsumer<Slice> visitor) {
            return set.scan(cursor, count, member -> visitor.accept(member, 1));
        }
    }
}
