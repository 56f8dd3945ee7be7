package dev.pyrope.resp.commands.geo;

import dev.pyrope.objects.GeoArea;
import dev.pyrope.objects.GeoPoint;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.EnumSet;
import java.util.Set;
import java.util.function.Function;

/** The arguments of a search. They are read with the set at hand, because an unknown member is an error like any other. */
final class GeoQuery {
    /** How a command lays out its arguments. */
    enum Form {
        AROUND_POINT(1, 6),
        AROUND_MEMBER(1, 5),
        SEARCH(1, 2),
        SEARCH_AND_STORE(2, 3);

        final int source;
        final int firstOption;

        Form(int source, int firstOption) {
            this.source = source;
            this.firstOption = firstOption;
        }

        boolean namesArea() {
            return this == SEARCH || this == SEARCH_AND_STORE;
        }
    }

    /** What a reply tells of each place beside its name, in this order. */
    enum Detail {
        DISTANCE,
        SCORE,
        POSITION
    }

    enum Order {
        NONE,
        NEAREST,
        FARTHEST
    }

    private final Call call;
    private final Request request;
    private final Form form;
    private final boolean mayStore;
    private final SortedSetValue places;
    private final Set<Detail> details = EnumSet.noneOf(Detail.class);
    private GeoPoint center = new GeoPoint(0, 0);
    private Function<GeoPoint, GeoArea> shape = point -> GeoArea.circle(point, 0);

    /** The words that gave the center and the shape. Either may come again, but not its alternative. */
    private String centerWord = "";

    private String shapeWord = "";
    private double unit = 1;
    private Order order = Order.NONE;
    private long count;
    private boolean any;
    private int destination;
    private boolean storesDistances;

    GeoQuery(Call call, Form form, boolean mayStore, SortedSetValue places) {
        this.mayStore = mayStore;
        this.call = call;
        this.request = call.request();
        this.form = form;
        this.places = places;
        if (form == Form.AROUND_POINT) {
            center = GeoText.point(request, 2);
            readCircle(4);
        } else if (form == Form.AROUND_MEMBER && places.size() > 0) {
            readMember(2);
            readCircle(3);
        } else if (form == Form.SEARCH_AND_STORE) {
            destination = 1;
        }
        int index = form.firstOption;
        while (index < request.count()) {
            index += 1 + readOption(request.lowerCase(index), index + 1);
        }
        check();
    }

    GeoArea area() {
        return shape.apply(center);
    }

    /** In meters. */
    double unit() {
        return unit;
    }

    Set<Detail> details() {
        return details;
    }

    Order order() {
        return order == Order.NONE && count > 0 && !any ? Order.NEAREST : order;
    }

    /** The most places in the result. */
    long count() {
        return count == 0 ? Long.MAX_VALUE : count;
    }

    /** Whether the first places that are found will do. */
    boolean takesAny() {
        return any;
    }

    /** The index of the key for the result, or 0 if it is the reply. */
    int destination() {
        return destination;
    }

    boolean storesDistances() {
        return storesDistances;
    }

    /** Returns how many arguments the option took, from this index on. */
    private int readOption(String word, int index) {
        switch (word) {
            case "withdist" -> details.add(Detail.DISTANCE);
            case "withhash" -> details.add(Detail.SCORE);
            case "withcoord" -> details.add(Detail.POSITION);
            case "asc" -> order = Order.NEAREST;
            case "desc" -> order = Order.FARTHEST;
            case "any" -> any = true;
            case "count" -> {
                count = request.integer(Options.value(request, index));
                if (count <= 0) {
                    throw new ErrorReply("ERR COUNT must be > 0");
                }
                return 1;
            }
            case "store", "storedist" -> {
                return readStore(word.equals("storedist"), index);
            }
            default -> {
                return readArea(word, index);
            }
        }
        return 0;
    }

    private int readStore(boolean distances, int index) {
        storesDistances = distances;
        if (form == Form.SEARCH_AND_STORE && distances) {
            return 0;
        }
        require(!form.namesArea() && mayStore);
        destination = Options.value(request, index);
        return 1;
    }

    private int readArea(String word, int index) {
        int arguments = switch (word) {
            case "frommember" -> 1;
            case "fromlonlat", "byradius" -> 2;
            case "bybox" -> 3;
            default -> throw ErrorReply.syntax();
        };
        require(form.namesArea() && index + arguments <= request.count());
        if (word.startsWith("from")) {
            require(centerWord.isEmpty() || centerWord.equals(word));
            centerWord = word;
        } else {
            require(shapeWord.isEmpty() || shapeWord.equals(word));
            shapeWord = word;
        }
        switch (word) {
            case "frommember" -> readMember(index);
            case "fromlonlat" -> center = GeoText.point(request, index);
            case "byradius" -> readCircle(index);
            default -> readBox(index);
        }
        return arguments;
    }

    private void readMember(int index) {
        double score = places.score(call.value(index));
        if (!Double.isNaN(score)) {
            center = GeoPoint.ofScore(score);
        } else if (places.size() > 0) {
            throw new ErrorReply("ERR could not decode requested zset member");
        }
    }

    private void readCircle(int index) {
        double radius = request.number(index, "ERR need numeric radius");
        if (radius < 0) {
            throw new ErrorReply("ERR radius cannot be negative");
        }
        unit = GeoText.unit(request, index + 1);
        shape = point -> GeoArea.circle(point, radius * unit);
    }

    private void readBox(int index) {
        double width = request.number(index, "ERR need numeric width");
        double height = request.number(index + 1, "ERR need numeric height");
        if (width < 0 || height < 0) {
            throw new ErrorReply("ERR height or width cannot be negative");
        }
        unit = GeoText.unit(request, index + 2);
        shape = point -> GeoArea.box(point, width * unit, height * unit);
    }

    private void check() {
        if (destination > 0 && !details.isEmpty()) {
            String subject = form.namesArea() ? "GEOSEARCHSTORE" : "STORE option in GEORADIUS";
            throw new ErrorReply("ERR " + subject + " is not compatible with WITHDIST, WITHHASH and WITHCOORD options");
        }
        if (form.namesArea() && (centerWord.isEmpty() || shapeWord.isEmpty())) {
            String choice = centerWord.isEmpty() ? "FROMMEMBER or FROMLONLAT" : "BYRADIUS and BYBOX";
            throw new ErrorReply("ERR exactly one of " + choice + " can be specified for " + request.text(0));
        }
        if (any && count == 0) {
            throw new ErrorReply("ERR the ANY argument requires COUNT argument");
        }
    }

    private static void require(boolean wellFormed) {
        if (!wellFormed) {
            throw ErrorReply.syntax();
        }
    }
}
