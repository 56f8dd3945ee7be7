package dev.pyrope.objects;

import dev.pyrope.objects.internal.geo.Axis;
import dev.pyrope.objects.internal.geo.Cell;
import dev.pyrope.objects.internal.geo.Sphere;

/**
 * A position on the Earth, in degrees. A sorted set holds it as a member's score, as Redis does, to within a metre:
 *
 * <pre>{@code
 * places.put(Slice.of("Palermo"), new GeoPoint(13.361389, 38.115556).score());
 * GeoPoint palermo = GeoPoint.ofScore(places.score(Slice.of("Palermo")));
 * }</pre>
 *
 * <p>{@link GeoArea} finds the members near a point.
 *
 * @param longitude from -180 to 180
 * @param latitude from -85.05112878 to 85.05112878, the limits of Web Mercator maps
 */
public record GeoPoint(double longitude, double latitude) {
    /**
     * A point on the map.
     *
     * @throws IllegalArgumentException if either number is out of its range
     */
    public GeoPoint {
        if (!Axis.LONGITUDE.contains(longitude) || !Axis.LATITUDE.contains(latitude)) {
            throw new IllegalArgumentException(
                    "Longitude " + longitude + " and latitude " + latitude + " are off the map");
        }
    }

    /**
     * The middle of the cell that a score stands for. Any number gives some point.
     *
     * @throws IllegalArgumentException if the score is NaN, as that of an absent member is
     */
    public static GeoPoint ofScore(double score) {
        if (Double.isNaN(score)) {
            throw new IllegalArgumentException("A score can't be NaN");
        }
        Cell cell = Cell.ofScore(score);
        return new GeoPoint(cell.longitude(), cell.latitude());
    }

    /** An integer that names the point's cell in a grid of 2<sup>26</sup> by 2<sup>26</sup>. */
    public double score() {
        return Cell.at(longitude, latitude, Cell.FINEST).firstScore();
    }

    /** The distance along a great circle. As the Earth is no sphere, it can be off by 0.5%. */
    public double metersTo(GeoPoint other) {
        return Sphere.distance(longitude, latitude, other.longitude, other.latitude);
    }

    /** The standard geohash, of eleven characters. The last is always 0. */
    public String geohash() {
        return Cell.geohash(longitude, latitude);
    }
}
