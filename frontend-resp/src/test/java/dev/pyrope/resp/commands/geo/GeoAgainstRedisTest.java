package dev.pyrope.resp.commands.geo;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class GeoAgainstRedisTest extends ServerFixture {
    @Test
    void searchesFindTheSamePlacesInTheSameOrder(@TempDir Path directory) throws IOException {
        long seed = Long.getLong("seed", new Random().nextLong());
        System.out.println("geo: -Dseed=" + seed);
        Random random = new Random(seed);
        try (RealRedis redis = new RealRedis(directory);
                RespClient reference = redis.connect()) {
            client.call("HELLO", "3");
            reference.call("HELLO", "3");
            for (int round = 0; round < Integer.getInteger("rounds", 20); round++) {
                String[] commands = commands(random);
                List<String> replies = client.pipeline(commands);
                for (int index = 0; index < commands.length; index++) {
                    assertThat(replies.get(index))
                            .as(commands[index])
                            .isEqualTo(reference.pipeline(commands[index]).get(0));
                }
            }
        }
    }

    /** Places scattered over some meters or some thousands of kilometers, and searches of that size. None reaches a pole. */
    private static String[] commands(Random random) {
        double degrees = Math.pow(10, random.nextDouble(-4, 1));
        double longitude = random.nextInt(4) == 0 ? 180 : random.nextDouble(-180, 180);
        double latitude = random.nextDouble(-69, 69);
        Supplier<String> point = () -> Math.IEEEremainder(longitude + random.nextDouble(-degrees, degrees), 360) + " "
                + (latitude + random.nextDouble(-degrees, degrees));
        Supplier<String> length = () -> " " + random.nextDouble(degrees * 111);
        List<String> commands = new ArrayList<>();
        for (int index = 0; index < 25; index++) {
            commands.add("GEOADD g " + point.get() + " p" + index);
        }
        Collections.addAll(
                commands,
                "GEOHASH g p0 p1",
                "GEODIST g p0 p1 mi",
                "GEORADIUS g " + point.get() + length.get() + " km WITHDIST WITHHASH WITHCOORD",
                "GEORADIUSBYMEMBER g p2" + length.get() + " km COUNT 3 ANY",
                "GEOSEARCH g FROMLONLAT " + point.get() + " BYBOX" + length.get() + length.get() + " km");
        return commands.toArray(String[]::new);
    }
}
