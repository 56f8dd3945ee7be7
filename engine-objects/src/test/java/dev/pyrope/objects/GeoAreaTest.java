package dev.pyrope.objects;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.within;

import dev.pyrope.Slice;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class GeoAreaTest {
    private final SortedSetValue places = CollectionType.SORTED_SET.create();

    @Test
    void pointsHaveRedisScoresAndStandardGeohashes() {
        GeoPoint palermo = new GeoPoint(13.361389, 38.115556);
        GeoPoint stored = GeoPoint.ofScore(palermo.score());

        assertThat(palermo.score()).isEqualTo(3479099956230698.0);
        assertThat(stored.metersTo(palermo)).isLessThan(1);
        assertThat(stored.geohash()).isEqualTo("sqc8b49rny0");
        assertThat(palermo.metersTo(new GeoPoint(15.087269, 37.502669))).isCloseTo(166_274, within(1.0));
    }

    @Test
    void aCircleFindsWhatMeasuringEveryMemberFinds() {
        long seed = Long.getLong("seed", new Random().nextLong());
        System.out.println("geo: -Dseed=" + seed);
        Random random = new Random(seed);
        for (int round = 0; round < Integer.getInteger("rounds", 100); round++) {
            double degrees = Math.pow(10, random.nextDouble(-4, 2.3));
            GeoPoint center =
                    new GeoPoint(round % 3 == 0 ? 179.9999 : random.nextDouble(-180, 180), random.nextDouble(-75, 75));
            double radius = degrees * 111_000 * random.nextDouble();
            Set<String> inside = new HashSet<>();
            for (int index = 0; index < 60; index++) {
                double score = near(center, degrees, random).score();
                places.put(Slice.of("p" + index), score);
                if (center.metersTo(GeoPoint.ofScore(score)) <= radius) {
                    inside.add("p" + index);
                }
            }

            assertThat(names(GeoArea.circle(center, radius), 100)).containsExactlyInAnyOrderElementsOf(inside);
        }
    }

    @Test
    void aBoxHoldsItsCornersAndASearchStopsWhenAsked() {
        places.put(Slice.of("corner"), new GeoPoint(10.8, 0.4).score());
        places.put(Slice.of("side"), new GeoPoint(9.2, 0).score());
        places.put(Slice.of("above"), new GeoPoint(10, 0.8).score());
        GeoArea box = GeoArea.box(new GeoPoint(10, 0), 180_000, 90_000);

        assertThat(names(box, 100)).containsExactlyInAnyOrder("corner", "side");
        assertThat(names(box, 1)).hasSize(1);
    }

    @Test
    void impossiblePointsAndLengthsAreRefused() {
        GeoPoint origin = new GeoPoint(0, 0);

        assertThatIllegalArgumentException().isThrownBy(() -> new GeoPoint(0, 86));
        assertThatIllegalArgumentException().isThrownBy(() -> new GeoPoint(Double.NaN, 0));
        assertThatIllegalArgumentException().isThrownBy(() -> GeoPoint.ofScore(places.score(Slice.of("absent"))));
        assertThatIllegalArgumentException().isThrownBy(() -> GeoArea.circle(origin, -1));
        assertThatIllegalArgumentException().isThrownBy(() -> GeoArea.box(origin, 1, Double.NaN));
    }

    private List<String> names(GeoArea area, int limit) {
        List<String> names = new ArrayList<>();
        area.search(places, (member, score, meters) -> names.add(member.toString()) && names.size() < limit);
        return names;
    }

    private static GeoPoint near(GeoPoint center, double degrees, Random random) {
        double longitude = Math.IEEEremainder(center.longitude() + random.nextDouble(-degrees, degrees), 360);
        return new GeoPoint(
                longitude, Math.max(-85, Math.min(85, center.latitude() + random.nextDouble(-degrees, degrees))));
    }
}
