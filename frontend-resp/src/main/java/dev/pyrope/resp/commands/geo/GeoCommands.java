package dev.pyrope.resp.commands.geo;

import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;
import static dev.pyrope.resp.dispatch.Flag.DENYOOM;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.Flag.WRITE;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.OW;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;
import static dev.pyrope.resp.dispatch.KeyFlag.RW;
import static dev.pyrope.resp.dispatch.KeyFlag.UPDATE;

import dev.pyrope.objects.GeoPoint;
import dev.pyrope.resp.commands.sorted.Addition;
import dev.pyrope.resp.commands.syntax.Range;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.EnumSet;
import java.util.function.DoubleConsumer;

/** Adding places to a sorted set, reading them, and searching among them. */
public final class GeoCommands {
    private static final String UNIT = "<M|KM|FT|MI>";
    private static final String ORDER = " [COUNT count [ANY]] [ASC|DESC]";
    private static final String DETAILS = " [WITHCOORD] [WITHDIST] [WITHHASH]";
    private static final String AREA = "<FROMMEMBER member|FROMLONLAT longitude latitude> <BYRADIUS radius " + UNIT
            + "|BYBOX width height " + UNIT + ">";

    private GeoCommands() {}

    public static void register(CommandTable table) {
        table.add(row(
                        "geoadd",
                        -5,
                        "key [NX|XX] [CH] <longitude latitude member>...",
                        "Adds places to a sorted set, or moves them.")
                .flags(WRITE, DENYOOM)
                .key(1, RW, UPDATE)
                .runs(GeoCommands::add));
        table.add(reader("geopos", -2, "key [member...]", "Returns the longitudes and latitudes of places.")
                .runs(GeoCommands::positions));
        table.add(reader("geohash", -2, "key [member...]", "Returns the geohashes of places.")
                .runs(GeoCommands::geohashes));
        table.add(reader("geodist", -4, "key member other [M|KM|FT|MI]", "Returns the distance between two places.")
                .runs(GeoCommands::distance));
        table.add(reader("geosearch", -7, "key " + AREA + ORDER + DETAILS, "Returns the places in a circle or a box.")
                .runs(call -> GeoSearch.run(call, GeoQuery.Form.SEARCH, false)));
        table.add(row(
                        "geosearchstore",
                        -8,
                        "destination source " + AREA + ORDER + " [STOREDIST]",
                        "Stores the places in a circle or a box.")
                .flags(WRITE, DENYOOM)
                .key(1, OW, UPDATE)
                .key(2, RO, ACCESS)
                .rewrites(ResultSize.of(
                        request -> new Range(2, 3),
                        (call, size) -> GeoSearch.rehearse(call, GeoQuery.Form.SEARCH_AND_STORE, size)))
                .runs(call -> GeoSearch.run(call, GeoQuery.Form.SEARCH_AND_STORE, true)));
        addRadius(table, "georadius", GeoQuery.Form.AROUND_POINT, "longitude latitude", "a position");
        addRadius(table, "georadiusbymember", GeoQuery.Form.AROUND_MEMBER, "member", "one of them");
    }

    private static void addRadius(
            CommandTable table, String name, GeoQuery.Form form, String center, String described) {
        int options = form.firstOption;
        String syntax = "key " + center + " radius " + UNIT + DETAILS + ORDER;
        String places = " the places within a distance of " + described + ".";
        table.add(reader(name + "_ro", -options, syntax, "Returns" + places)
                .runs(call -> GeoSearch.run(call, form, false)));
        table.add(row(name, -options, syntax + " [STORE key] [STOREDIST key]", "Returns or stores" + places)
                .flags(WRITE, DENYOOM)
                .key(1, RO, ACCESS)
                .keyAfter("store", options, OW, UPDATE)
                .keyAfter("storedist", options, OW, UPDATE)
                .findsKeys((request, keys) -> findKeys(request, options, keys))
                .rewrites(ResultSize.of(
                        request -> storedSource(request, options),
                        (call, size) -> GeoSearch.rehearse(call, form, size)))
                .runs(call -> GeoSearch.run(call, form, true)));
    }

    /** Finds every destination, because of several it is the last that is written. */
    private static void findKeys(Request request, int firstOption, Keys keys) {
        keys.add(1, 0);
        for (int index = firstOption; index + 1 < request.count(); index++) {
            if (request.is(index, "store")) {
                keys.add(++index, 1);
            } else if (request.is(index, "storedist")) {
                keys.add(++index, 2);
            }
        }
    }

    /** The source's index, if the request has a destination too. */
    private static Range storedSource(Request request, int firstOption) {
        Keys keys = new Keys();
        findKeys(request, firstOption, keys);
        return keys.size() > 1 ? new Range(1, 2) : new Range(0, 0);
    }

    private static Command.Builder row(String name, int arity, String syntax, String summary) {
        return Command.command(name, arity, syntax, summary).categories(Category.GEO);
    }

    private static Command.Builder reader(String name, int arity, String syntax, String summary) {
        return row(name, arity, syntax, summary).flags(READONLY).key(1, RO, ACCESS);
    }

    private static void add(Call call) {
        Addition addition =
                new Addition(call, EnumSet.of(Addition.Option.NX, Addition.Option.XX, Addition.Option.CH), 3);
        if (addition.has(Addition.Option.NX) && addition.has(Addition.Option.XX)) {
            throw ErrorReply.syntax();
        }
        addition.run(index -> GeoText.point(call.request(), index).score());
    }

    private static void positions(Call call) {
        Reply reply = call.reply();
        replyForEach(call, score -> GeoText.replyWithPosition(reply, score), reply::nilArray);
    }

    private static void geohashes(Call call) {
        Reply reply = call.reply();
        replyForEach(call, score -> reply.bulk(GeoPoint.ofScore(score).geohash()), reply::nil);
    }

    private static void replyForEach(Call call, DoubleConsumer present, Runnable absent) {
        SORTED_SETS.read(call, 1, places -> {
            call.reply().array(call.request().count() - 2);
            for (int index = 2; index < call.request().count(); index++) {
                double score = places.score(call.value(index));
                if (Double.isNaN(score)) {
                    absent.run();
                } else {
                    present.accept(score);
                }
            }
        });
    }

    private static void distance(Call call) {
        Request request = call.request();
        if (request.count() > 5) {
            throw ErrorReply.syntax();
        }
        double unit = request.count() == 5 ? GeoText.unit(request, 4) : 1;
        SORTED_SETS.read(call, 1, places -> {
            double one = places.score(call.value(2));
            double other = places.score(call.value(3));
            if (Double.isNaN(one) || Double.isNaN(other)) {
                call.reply().nil();
            } else {
                GeoText.replyWithDistance(call.reply(), GeoPoint.ofScore(one).metersTo(GeoPoint.ofScore(other)) / unit);
            }
        });
    }
}
