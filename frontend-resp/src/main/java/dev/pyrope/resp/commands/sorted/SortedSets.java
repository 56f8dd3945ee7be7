package dev.pyrope.resp.commands.sorted;

import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;

import dev.pyrope.Slice;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Family;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** The steps that commands on sorted sets share. */
public final class SortedSets {
    /** Up to these limits Redis keeps a whole score as an integer, and clients can tell: -0 comes back as 0. */
    private static final int COMPACT_MEMBERS = 128;

    private static final int COMPACT_LENGTH = 64;

    private SortedSets() {}

    /** {@link Family#store}, with zeros as Redis would keep them. */
    public static void store(Call call, int index, SortedSetValue result, String event) {
        dropSignsOfZeros(result);
        SORTED_SETS.store(call, index, event, result);
    }

    static Command.Builder row(String name, int arity, String syntax, String summary) {
        return Command.command(name, arity, syntax, summary).categories(Category.SORTEDSET);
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
