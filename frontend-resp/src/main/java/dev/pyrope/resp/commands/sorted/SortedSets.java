package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.objects.CollectionType.SORTED_SET;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Event;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;

/** The steps that commands on sorted sets share. */
public final class SortedSets {
    /** Up to these limits Redis keeps a whole score as an integer, and clients can tell: -0 comes back as 0. */
    private static final int COMPACT_MEMBERS = 128;

    private static final int COMPACT_LENGTH = 64;

    private SortedSets() {}

    /** Reads the key at this index, which counts as a hit or a miss. An absent key is shown as an empty set. */
    public static void read(Call call, int index, Consumer<SortedSetValue> reader) {
        try {
            SORTED_SET.read(call.session(), call.key(index), set -> {
                call.countLookup(set.size() > 0); // before the reader, which may refuse the request
                reader.accept(set);
            });
        } catch (WrongTypeException otherType) {
            call.countLookup(true);
            throw otherType;
        }
    }

    /** Replaces the key at this index with a command's result, or deletes it if that is empty, and replies with the size. */
    public static void store(Call call, int index, SortedSetValue result, String event) {
        int size = result.size();
        if (size > 0) {
            dropSignsOfZeros(result);
            SORTED_SET.upsert(call.session(), call.key(index), result, Value.NO_EXPIRY);
            call.announce(Event.ZSET, event, index);
        } else if (call.session().delete(call.key(index))) {
            call.announce(Event.GENERIC, "del", index);
        }
        call.reply().integer(size);
    }

    static Command.Builder row(String name, int arity, String syntax, String summary) {
        return Command.command(name, arity, syntax, summary).categories(Category.SORTEDSET);
    }

    /** Has a callback remove members from the key at this index, announces that, and returns how many it removed. */
    static int remove(Call call, int index, String event, Consumer<SortedSetValue> remover) {
        int[] sizes = new int[2];
        boolean changed = SORTED_SET.shrink(call.session(), call.key(index), set -> {
            sizes[0] = set.size();
            remover.accept(set);
            sizes[1] = set.size();
        });
        if (changed) {
            call.announce(Event.ZSET, event, index);
            if (sizes[1] == 0) {
                call.announce(Event.GENERIC, "del", index);
            }
        }
        return sizes[0] - sizes[1];
    }

    static void forEach(SortedSetValue set, Range range, boolean descending, ObjDoubleConsumer<Slice> visitor) {
        if (descending) {
            set.forEachDescending(range.from(), range.to(), visitor);
        } else {
            set.forEach(range.from(), range.to(), visitor);
        }
    }

    static boolean isCompact(int members, Slice member) {
        return members <= COMPACT_MEMBERS && member.length() <= COMPACT_LENGTH;
    }

    /** The score that a member gets in a set of so many. */
    static double asStored(double score, int members, Slice member) {
        return score == 0 && isCompact(members, member) ? 0 : score;
    }

    private static void dropSignsOfZeros(SortedSetValue set) {
        List<Slice> zeros = new ArrayList<>();
        set.forEach(set.countBelow(0, false), set.countBelow(0, true), (member, score) -> {
            if (isCompact(set.size(), member)) {
                zeros.add(Slice.of(member.toByteArray()));
            }
        });
        zeros.forEach(member -> set.put(member, 0));
    }
}
