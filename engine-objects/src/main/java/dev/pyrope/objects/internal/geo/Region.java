package dev.pyrope.objects.internal.geo;

import dev.pyrope.objects.GeoPoint;

/** A box, or a circle whose radius is both of the half sizes. Lengths are in meters. */
public record Region(GeoPoint center, boolean isBox, double halfWidth, double halfHeight) {
    /** How far a position is from the center, or -1 if it is outside. */
    double distanceWithin(double longitude, double latitude) {
        if (isBox
                && (Sphere.alongMeridian(latitude, center.latitude()) > halfHeight
                        || Sphere.distance(longitude, latitude, center.longitude(), latitude) > halfWidth)) {
            return -1;
        }
        double distance = Sphere.distance(center.longitude(), center.latitude(), longitude, latitude);
        return isBox || distance <= halfWidth ? distance : -1;
    }

    /** From the center to the farthest point. */
    double reach() {
        return isBox ? Math.hypot(halfWidth, halfHeight) : halfWidth;
    }

    /** The degrees from the center to the northern or southern end. */
    double latitudeSpan() {
        return Sphere.degrees(halfHeight);
    }

    /** The degrees from the center to the eastern or western end, where meridians are closest. Infinite over a pole. */
    double longitudeSpan() {
        double poleward = Math.abs(center.latitude()) + latitudeSpan();
        return poleward >= 90 ? Double.POSITIVE_INFINITY : Sphere.degrees(halfWidth) / Sphere.cos(poleward);
    }
}
