package dev.pyrope.objects.internal.geo;

import dev.pyrope.Slice;
import dev.pyrope.objects.GeoArea;
import dev.pyrope.objects.SortedSetValue;

/** One search of a region. */
public final class Search {
    /** How many members are read before asking whether the visitor has had enough. */
    private static final int BATCH = 128;

    private final Region region;
    private final GeoArea.Visitor visitor;
    private boolean wanted = true;

    public Search(Region region, GeoArea.Visitor visitor) {
        this.region = region;
        this.visitor = visitor;
    }

    public void run(SortedSetValue places) {
        for (Cell cell : new Cover(region).cells()) {
            int end = places.countBelow(cell.endScore(), false);
            for (int from = places.countBelow(cell.firstScore(), false); from < end && wanted; from += BATCH) {
                places.forEach(from, Math.min(end, from + BATCH), this::consider);
            }
        }
    }

    private void consider(Slice member, double score) {
        if (wanted) {
            Cell cell = Cell.ofScore(score);
            double meters = region.distanceWithin(cell.longitude(), cell.latitude());
            wanted = meters < 0 || visitor.visit(member, score, meters);
        }
    }
}
