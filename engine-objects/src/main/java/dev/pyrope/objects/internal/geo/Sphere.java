package dev.pyrope.objects.internal.geo;

/** Distances on the Earth, in meters, between positions in degrees. */
public final class Sphere {
    /** The radius that Redis takes, so that distances agree. */
    static final double RADIUS = 6372797.560856;

    private Sphere() {}

    /** By the haversine formula. */
    public static double distance(double longitude, double latitude, double otherLongitude, double otherLatitude) {
        double across = halfChord(longitude, otherLongitude);
        if (across == 0) {
            return alongMeridian(latitude, otherLatitude);
        }
        double along = halfChord(latitude, otherLatitude);
        double haversine = along * along + cos(latitude) * cos(otherLatitude) * across * across;
        return 2 * RADIUS * Math.asin(Math.min(1, Math.sqrt(haversine))); // rounding can pass 1 at the antipode
    }

    static double alongMeridian(double latitude, double otherLatitude) {
        return RADIUS * Math.abs(Math.toRadians(otherLatitude) - Math.toRadians(latitude));
    }

    /** The degrees that this distance spans on a great circle. */
    static double degrees(double meters) {
        return Math.toDegrees(meters / RADIUS);
    }

    static double cos(double degrees) {
        return Math.cos(Math.toRadians(degrees));
    }

    private static double halfChord(double degrees, double otherDegrees) {
        return Math.sin((Math.toRadians(otherDegrees) - Math.toRadians(degrees)) / 2);
    }
}
