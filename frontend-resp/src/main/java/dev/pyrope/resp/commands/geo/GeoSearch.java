package dev.pyrope.resp.commands.geo;

import static dev.pyrope.resp.commands.syntax.Family.SORTED_SETS;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.commands.sorted.SortedSets;
import dev.pyrope.resp.commands.syntax.ResultSize;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.Reply;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/** The places that a query finds, copied out of their set to be sent or stored. */
final class GeoSearch {
    private static final Comparator<Place> NEAREST_FIRST = Comparator.comparingDouble(Place::meters);

    /** With a count, at least so many places are gathered before the worse ones are dropped. */
    private static final int SLACK = 256;

    private final GeoQuery query;
    private final List<Place> found = new ArrayList<>();

    private record Place(Slice member, double score, double meters) {}

    private GeoSearch(GeoQuery query, SortedSetValue places) {
        this.query = query;
        query.area().search(places, this::add);
        keepBest();
    }

    static void run(Call call, GeoQuery.Form form, boolean mayStore) {
        GeoSearch[] done = new GeoSearch[1];
        SORTED_SETS.read(
                call,
                form.source,
                places -> done[0] = new GeoSearch(new GeoQuery(call, form, mayStore, places), places));
        if (done[0].query.destination() == 0) {
            done[0].reply(call.reply());
        } else {
            done[0].store(call, form.namesArea() ? "geosearchstore" : "georadiusstore");
        }
    }

    static void rehearse(Call call, GeoQuery.Form form, ResultSize size) {
        CollectionType.SORTED_SET.read(call.session(), call.key(form.source), places -> {
            GeoSearch search = new GeoSearch(new GeoQuery(call, form, true, places), places);
            search.found.forEach(place -> size.addScored(place.member));
        });
    }

    private boolean add(Slice member, double score, double meters) {
        found.add(new Place(Slice.of(member.toByteArray()), score, meters));
        if ((found.size() - SLACK) / 2 >= query.count()) {
            keepBest();
        }
        return !query.takesAny() || found.size() < query.count();
    }

    private void keepBest() {
        if (query.order() != GeoQuery.Order.NONE) {
            found.sort(query.order() == GeoQuery.Order.NEAREST ? NEAREST_FIRST : NEAREST_FIRST.reversed());
        }
        found.subList((int) Math.min(query.count(), found.size()), found.size()).clear();
    }

    private void reply(Reply reply) {
        reply.array(found.size());
        for (Place place : found) {
            if (!query.details().isEmpty()) {
                reply.array(1 + query.details().size());
            }
            reply.bulk(place.member);
            for (GeoQuery.Detail detail : query.details()) {
                switch (detail) {
                    case DISTANCE -> GeoText.replyWithDistance(reply, place.meters / query.unit());
                    case SCORE -> reply.integer((long) place.score);
                    case POSITION -> GeoText.replyWithPosition(reply, place.score);
                }
            }
        }
    }

    private void store(Call call, String event) {
        SortedSetValue result = CollectionType.SORTED_SET.create();
        for (Place place : found) {
            result.put(place.member, query.storesDistances() ? place.meters / query.unit() : place.score);
        }
        SortedSets.store(call, query.destination(), result, event);
    }
}
