package dev.pyrope.memcached;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.memcached.Binary.Response;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/** Sends the same random requests to Pyrope and to memcached. {@code -Drequests=N} makes it longer. */
class DifferentialTest extends ServerFixture {
    private static final int REQUESTS = Integer.getInteger("requests", 6000);
    private static final Pattern TOKEN = Pattern.compile("(^VALUE \\S+ \\d+ \\d+ | c)[1-9]\\d*");
    private static final Pattern TIME_TO_LIVE = Pattern.compile(" t(\\d+)");

    private final RandomRequests requests = new RandomRequests(seeds);

    @Test
    void textAndMetaCommandsGetMemcachedsAnswers() throws Exception {
        try (RealMemcached memcached = new RealMemcached();
                Wire reference = memcached.connect()) {
            reference.ask("mg spent N0"); // so that token 1 is an outdated one on both servers
            for (int sent = 0; sent < REQUESTS; sent++) {
                String key = requests.key();
                String request = requests.text(key);
                assertThat(answer(client, request, key)).as(request).isEqualTo(answer(reference, request, key));
            }
        }
    }

    @Test
    void binaryCommandsGetMemcachedsAnswers() throws Exception {
        try (RealMemcached memcached = new RealMemcached();
                Wire reference = memcached.connect()) {
            for (int sent = 0; sent < REQUESTS; sent++) {
                Binary request = requests.binary(requests.key());
                boolean withToken = !request.key().isEmpty() && seeds.oneIn(5);
                assertThat(answer(client, request, withToken))
                        .as("opcode %x, cas %d, data %s", request.opcode(), request.cas(), request.data())
                        .isEqualTo(answer(reference, request, withToken));
            }
        }
    }

    @Test
    void bothDrawTheSizeLimitAtTheSameByte() throws Exception {
        try (RealMemcached memcached = new RealMemcached();
                Wire reference = memcached.connect()) {
            for (int flags = 0; flags <= 1; flags++) {
                for (int length = (1 << 20) - 67; length <= (1 << 20) - 61; length++) {
                    String[] lines = {"set key " + flags + " 0 " + length, "v".repeat(length), "append key 0 0 1", "v"};
                    assertThat(client.ask(lines)).as(lines[0]).isEqualTo(reference.ask(lines));
                }
            }
        }
    }

    /** The servers' tokens differ, and only memcached's clock runs. */
    private static List<String> answer(Wire wire, String request, String key) throws IOException {
        String token = request.contains(RandomRequests.TOKEN) ? currentToken(wire, key) : "";
        wire.write(request.replace(RandomRequests.TOKEN, token) + "mn\r\n");
        return wire.readUntil("MN").stream()
                .map(line -> TOKEN.matcher(line).replaceAll("$1#"))
                .map(line ->
                        TIME_TO_LIVE.matcher(line).replaceAll(t -> " t" + (Long.parseLong(t.group(1)) + 999) / 1000))
                .toList();
    }

    private static String currentToken(Wire wire, String key) throws IOException {
        String line = wire.ask("me " + key).get(0);
        return line.equals("EN") ? "5" : line.replaceAll(".* cas=(\\d+) .*", "$1");
    }

    private static List<Response> answer(Wire wire, Binary request, boolean withToken) throws IOException {
        Binary sent = withToken
                ? request.withCas(
                        wire.call(Binary.of(Binary.GET, request.key())).cas())
                : request;
        wire.write(sent.toString() + Binary.of(Binary.NOOP));
        List<Response> responses = new ArrayList<>();
        for (Response got = Binary.read(wire); got.opcode() != Binary.NOOP; got = Binary.read(wire)) {
            responses.add(new Response(
                    got.opcode(), got.status(), got.extras(), got.key(), got.data(), Long.signum(got.cas())));
        }
        return responses;
    }
}
