package dev.pyrope.objects.internal.geo;

/** The degrees from {@code -limit} to {@code limit}, which level <i>n</i> of the grid cuts into 2<sup>n</sup> strips. */
public record Axis(double limit) {
    public static final Axis LONGITUDE = new Axis(180);
    public static final Axis LATITUDE = new Axis(85.05112878);

    /** Geohashes go up to the poles, unlike scores. */
    static final Axis FULL_LATITUDE = new Axis(90);

    public boolean contains(double degrees) {
        return Math.abs(degrees) <= limit;
    }

    /** The upper limit itself is in a strip of its own, one past the last. Redis's scores have it so. */
    long strip(double degrees, int level) {
        return (long) Math.scalb((degrees + limit) / (2 * limit), level);
    }

    /** Where a strip starts. */
    double edge(long strip, int level) {
        return strip / (double) (1 << level) * (2 * limit) - limit;
    }

    double middle(long strip, int level) {
        return Math.min(limit, (edge(strip, level) + edge(strip + 1, level)) / 2);
    }
}
