package dev.pyrope.device;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Decides what each segment is when tiers are opened, since a crash leaves its copies with different tails.
 *
 * <p>A whole copy is the segment. Failing that, the farthest that was written through is, so that the commit tier never
 * gives up its bytes. Failing that, the near tiers are lost, and the nearest of the lagging copies has the most. The
 * chosen copy is then unmarked, which makes every later opening choose the same.
 */
final class TierRecovery {
    private final List<Tier> tiers;

    /** For each tier, the names that no copy has been found to own. */
    private final List<Set<String>> unclaimed = new ArrayList<>();

    private TierRecovery(List<Tier> tiers) {
        this.tiers = tiers;
    }

    /** The segments, each with a whole copy, and numbered from 0 in the order of their names. */
    static List<TieredSegment> recover(List<Tier> tiers) throws IOException {
        TierRecovery recovery = new TierRecovery(tiers);
        List<TieredSegment> segments = recovery.survey();
        recovery.deleteStrayMarks();
        for (TieredSegment segment : segments) {
            settle(segment);
        }
        return segments;
    }

    /** Changes nothing, so tiers that don't belong together are refused untouched. */
    private List<TieredSegment> survey() throws IOException {
        SortedSet<String> names = new TreeSet<>();
        for (Tier tier : tiers) {
            List<String> listed = tier.device().segments();
            unclaimed.add(new HashSet<>(listed));
            names.addAll(listed);
        }
        names.removeIf(Mark::isMark);
        List<TieredSegment> segments = new ArrayList<>();
        for (String name : names) {
            TieredSegment segment = new TieredSegment(name, segments.size(), tiers);
            for (int tier = 0; tier < tiers.size(); tier++) {
                if (unclaimed.get(tier).remove(name)) {
                    segment.copies().get(tier).found(claimMark(tier, name));
                }
            }
            checkAgreement(segment);
            segments.add(segment);
        }
        return segments;
    }

    private @Nullable Mark claimMark(int tier, String segment) {
        for (Mark mark : Mark.values()) {
            if (unclaimed.get(tier).remove(mark.of(segment))) {
                return mark;
            }
        }
        return null;
    }

    private void deleteStrayMarks() throws IOException {
        for (int tier = 0; tier < tiers.size(); tier++) {
            for (String mark : unclaimed.get(tier)) {
                tiers.get(tier).device().delete(mark);
            }
        }
    }

    /** No crash leaves a whole copy beside a whole or written-through one of another length. */
    private static void checkAgreement(TieredSegment segment) throws IOException {
        if (segment.farthestWhole() < 0) {
            return;
        }
        Copy whole = segment.copies().get(segment.farthestWhole());
        for (Copy copy : segment.copies()) {
            if ((copy.isWhole() || copy.isMarked(Mark.WRITING)) && copy.length() != whole.length()) {
                throw new IOException("The tiers disagree: " + describe(copy) + ", but " + describe(whole)
                        + ". One is damaged, or has missed a run that the other took part in.");
            }
        }
    }

    private static String describe(Copy copy) {
        return copy.device().locate(copy.segment().name()) + " has " + copy.length() + " bytes";
    }

    /** Leaves the marked copies beyond the chosen one, which are of some use until they are made again. */
    private static void settle(TieredSegment segment) throws IOException {
        List<Copy> copies = segment.copies();
        int chosen = choose(segment);
        for (Copy nearer : copies.subList(0, chosen)) {
            if (!nearer.isWhole()) {
                nearer.discard();
            }
        }
        copies.get(chosen).declareWhole();
        segment.growTo(copies.get(chosen).length());
        segment.end();
    }

    private static int choose(TieredSegment segment) {
        List<Copy> copies = segment.copies();
        int chosen = segment.farthestWhole();
        for (int tier = copies.size() - 1; tier >= 0 && chosen < 0; tier--) {
            chosen = copies.get(tier).isMarked(Mark.WRITING) ? tier : -1;
        }
        for (int tier = 0; chosen < 0; tier++) {
            chosen = copies.get(tier).isMarked(Mark.COPYING) ? tier : -1;
        }
        return chosen;
    }
}
