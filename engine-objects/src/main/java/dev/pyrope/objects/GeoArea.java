package dev.pyrope.objects;

import dev.pyrope.Slice;
import dev.pyrope.objects.internal.geo.Region;
import dev.pyrope.objects.internal.geo.Search;

/**
 * A circle or a box in which to look for the members of a sorted set whose scores are {@link GeoPoint}s. Immutable.
 *
 * <pre>{@code
 * GeoArea.circle(new GeoPoint(15, 37), 200_000).search(places, (name, score, meters) -> {
 *     System.out.println(name + " is " + meters + " m away");
 *     return true;
 * });
 * }</pre>
 */
public final class GeoArea {
    /** The callback of {@link #search}. */
    @FunctionalInterface
    public interface Visitor {
        /**
         * Returns whether to go on. It may not change the set, and the slice is valid until it returns.
         *
         * @param meters the distance from the area's center
         */
        boolean visit(Slice member, double score, double meters);
    }

    private final Region region;

    private GeoArea(Region region) {
        this.region = region;
    }

    /**
     * All within a distance along the Earth's surface.
     *
     * @throws IllegalArgumentException if the radius is negative or NaN
     */
    public static GeoArea circle(GeoPoint center, double radiusMeters) {
        return new GeoArea(new Region(center, false, checked(radiusMeters), radiusMeters));
    }

    /**
     * A box whose height runs from south to north. Its width is measured at each member's own latitude.
     *
     * @throws IllegalArgumentException if a side is negative or NaN
     */
    public static GeoArea box(GeoPoint center, double widthMeters, double heightMeters) {
        return new GeoArea(new Region(center, true, checked(widthMeters) / 2, checked(heightMeters) / 2));
    }

    /**
     * Shows the members inside the area or on its edge, not in the order of distance. It looks only at those in up to
     * nine cells around the center, each a few times the area's size. As in Redis, a longitude of exactly 180 and the
     * highest latitude lie just off that grid, so a search can miss members that are there, or near a center that is.
     */
    public void search(SortedSetValue places, Visitor visitor) {
        new Search(region, visitor).run(places);
    }

    private static double checked(double meters) {
        if (!(meters >= 0)) {
            throw new IllegalArgumentException("A length can't be " + meters);
        }
        return meters;
    }
}
