package dev.pyrope.resp.commands.sorted;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.SortedSetValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/** Unions, intersections and differences. Only one key can be read at a time, so each folds its sources in one by one. */
final class Combination {
    private Combination() {}

    static SortedSetValue union(List<Source> sources, Aggregate aggregate) {
        SortedSetValue result = CollectionType.SORTED_SET.create();
        for (Source source : smallestFirst(sources)) {
            source.visit(operand -> operand.forEach((member, score) -> {
                double earlier = result.score(member);
                double next = Aggregate.orZero(source.weigh(score));
                result.put(member, Double.isNaN(earlier) ? next : aggregate.apply(earlier, next));
            }));
        }
        return result;
    }

    static SortedSetValue intersection(List<Source> sources, Aggregate aggregate) {
        List<Source> ordered = smallestFirst(sources);
        List<Candidate> candidates = new ArrayList<>();
        ordered.get(0).visit(operand -> operand.forEach(collector(ordered.get(0), candidates)));
        keepCommon(candidates, ordered, aggregate);
        SortedSetValue result = CollectionType.SORTED_SET.create();
        candidates.forEach(candidate -> result.put(Slice.of(candidate.member), candidate.score));
        return result;
    }

    /** Counts up to a limit. It tries the smallest source's members in batches that double, so as to stop early. */
    static long intersectionSize(List<Source> sources, long limit) {
        List<Source> ordered = smallestFirst(sources);
        Source smallest = ordered.get(0);
        List<Candidate> candidates = new ArrayList<>();
        long[] cursor = {0};
        long found = 0;
        long batch = Math.min(limit, smallest.size() + 1L);
        do {
            int count = (int) Math.min(batch, Integer.MAX_VALUE);
            smallest.visit(operand -> cursor[0] = operand.scan(cursor[0], count, collector(smallest, candidates)));
            keepCommon(candidates, ordered, Aggregate.SUM);
            found += candidates.size();
            candidates.clear();
            batch *= 2;
        } while (cursor[0] != 0 && found < limit);
        return Math.min(found, limit);
    }

    static SortedSetValue difference(List<Source> sources) {
        SortedSetValue result = CollectionType.SORTED_SET.create();
        sources.get(0).visit(operand -> operand.forEach(result::put));
        for (Source source : sources.subList(1, sources.size())) {
            source.visit(operand -> subtract(result, operand));
        }
        return result;
    }

    /** The order in which Redis adds up scores, which decides how sums are rounded. Ties keep the request's order. */
    private static List<Source> smallestFirst(List<Source> sources) {
        return sources.stream().sorted(Comparator.comparingInt(Source::size)).toList();
    }

    private static ObjDoubleConsumer<Slice> collector(Source source, List<Candidate> candidates) {
        return (member, score) ->
                candidates.add(new Candidate(member.toByteArray(), Aggregate.orZero(source.weigh(score))));
    }

    /** Drops the first source's members that any other lacks, and completes the scores of the rest. */
    private static void keepCommon(List<Candidate> candidates, List<Source> sources, Aggregate aggregate) {
        Slice member = new Slice();
        for (Source source : sources.subList(1, sources.size())) {
            source.visit(operand -> {
                for (Candidate candidate : candidates) {
                    double score = operand.score(member.wrap(candidate.member));
                    candidate.score =
                            Double.isNaN(score) ? score : aggregate.apply(candidate.score, source.weigh(score));
                }
            });
            candidates.removeIf(candidate -> Double.isNaN(candidate.score));
        }
    }

    /** Walks over the smaller of the two. */
    private static void subtract(SortedSetValue result, Operand operand) {
        if (operand.size() <= result.size()) {
            operand.forEach((member, score) -> result.remove(member));
            return;
        }
        List<byte[]> common = new ArrayList<>();
        result.forEach((member, score) -> {
            if (!Double.isNaN(operand.score(member))) {
                common.add(member.toByteArray());
            }
        });
        common.forEach(member -> result.remove(Slice.of(member)));
    }

    private static final class Candidate {
        final byte[] member;
        double score;

        Candidate(byte[] member, double score) {
            this.member = member;
            this.score = score;
        }
    }
}
