package dev.pyrope.resp.commands.geo;

import dev.pyrope.objects.GeoPoint;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.math.BigDecimal;
import java.math.RoundingMode;

/** Positions and lengths as requests give them and replies show them. */
final class GeoText {
    private static final int DISTANCE_SCALE = 10_000;
    private static final int COORDINATE_DECIMALS = 17;
    private static final int ERROR_DECIMALS = 6;

    private GeoText() {}

    /** Reads a longitude, and the latitude after it. */
    static GeoPoint point(Request request, int index) {
        double longitude = request.number(index);
        double latitude = request.number(index + 1);
        try {
            return new GeoPoint(longitude, latitude);
        } catch (IllegalArgumentException offTheMap) {
            throw new ErrorReply("ERR invalid longitude,latitude pair " + quote(longitude) + "," + quote(latitude));
        }
    }

    /** Reads a unit, as its length in meters. */
    static double unit(Request request, int index) {
        return switch (request.lowerCase(index)) {
            case "m" -> 1;
            case "km" -> 1000;
            case "ft" -> 0.3048;
            case "mi" -> 1609.34;
            default -> throw new ErrorReply("ERR unsupported unit provided. please use M, KM, FT, MI");
        };
    }

    /** A string with four decimals, in either protocol. */
    static void replyWithDistance(Reply reply, double distance) {
        long scaled = (long) Math.rint(distance * DISTANCE_SCALE);
        String decimals =
                Long.toString(DISTANCE_SCALE + scaled % DISTANCE_SCALE).substring(1);
        reply.bulk(scaled / DISTANCE_SCALE + "." + decimals);
    }

    static void replyWithPosition(Reply reply, double score) {
        GeoPoint point = GeoPoint.ofScore(score);
        reply.array(2);
        reply.number(coordinate(point.longitude()));
        reply.number(coordinate(point.latitude()));
    }

    private static String coordinate(double degrees) {
        return rounded(degrees, COORDINATE_DECIMALS).stripTrailingZeros().toPlainString();
    }

    /** As C's {@code %f} does. */
    private static String quote(double degrees) {
        String sign = Math.copySign(1, degrees) < 0 ? "-" : "";
        return sign
                + (Double.isInfinite(degrees)
                        ? "inf"
                        : rounded(Math.abs(degrees), ERROR_DECIMALS).toPlainString());
    }

    private static BigDecimal rounded(double number, int decimals) {
        return new BigDecimal(number).setScale(decimals, RoundingMode.HALF_EVEN);
    }
}
