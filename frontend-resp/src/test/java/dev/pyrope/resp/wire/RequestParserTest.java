package dev.pyrope.resp.wire;

import static dev.pyrope.resp.Seeds.pick;
import static dev.pyrope.resp.Seeds.text;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.Seeds;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.IntSupplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class RequestParserTest {
    private static final int MAX_LENGTH = 1000;

    @Test
    void anyInputParsesTheSameHoweverItIsSplit() {
        Random random = Seeds.random("anyInputParsesTheSameHoweverItIsSplit");
        for (int round = 0; round < 5000; round++) {
            StringBuilder input = new StringBuilder();
            for (int request = 0; request < 4; request++) {
                input.append(random.nextInt(4) == 0 ? text(random, "ab \"'\\", 8) + "\r\n" : array(random));
            }
            if (random.nextBoolean()) {
                int at = random.nextInt(input.length());
                input.replace(at, at + random.nextInt(2), pick(random, "", "\r", "\n", "$", "*", "-", "0", "9"));
            }
            String bytes = input.toString();
            List<String> whole = parse(bytes, bytes::length);
            assertThat(parse(bytes, () -> 1)).as(bytes).isEqualTo(whole);
            assertThat(parse(bytes, () -> 1 + random.nextInt(20))).as(bytes).isEqualTo(whole);
        }
    }

    @Test
    void aLineIsTooLongAtTheSameLengthHoweverItArrives() {
        String longest = "a".repeat(65_536);
        for (int step : new int[] {999, 100_000}) {
            assertThat(parse(longest + "\n", () -> step)).containsExactly("[" + longest + "]");
            assertThat(parse(longest + "a\n", () -> step))
                    .containsExactly("ERR Protocol error: too big inline request");
        }
    }

    @Test
    void whatWasCheckedIsNotReadAgainUntilTheRequestEnds() {
        byte[] input = "*3\r\n$1\r\na\r\n$1\r\nb\r\n$1\r\nc\r\n".getBytes(ISO_8859_1);
        RequestParser parser = new RequestParser();
        Arguments arguments = new Arguments(0);
        assertThat(parser.parse(input, 0, 12, MAX_LENGTH, arguments)).isEqualTo(RequestParser.INCOMPLETE);
        input[4] = '!';
        assertThat(parser.parse(input, 0, 22, MAX_LENGTH, arguments)).isEqualTo(RequestParser.INCOMPLETE);
        assertThat(parser.needed()).isEqualTo(input.length);
    }

    private static String array(Random random) {
        int count = random.nextInt(random.nextBoolean() ? 4 : 13);
        StringBuilder request = new StringBuilder("*" + count + "\r\n");
        for (int index = 0; index < count; index++) {
            String argument = text(random, "a$*\r\n1", random.nextInt(10) == 0 ? 120 : 12);
            request.append("$" + argument.length() + "\r\n" + argument + "\r\n");
        }
        return request.toString();
    }

    /** Feeds the input as a transport would: in pieces, honouring the parser's hint, and moving what is left. */
    private static List<String> parse(String input, IntSupplier pieces) {
        RequestParser parser = new RequestParser();
        Arguments arguments = new Arguments(0);
        List<String> requests = new ArrayList<>();
        int consumed = 0;
        long needed = 1;
        for (int arrived = 0; arrived < input.length(); ) {
            arrived = Math.min(input.length(), arrived + pieces.getAsInt());
            while (arrived - consumed >= needed) {
                int from = arrived % 3;
                byte[] bytes = ("#".repeat(from) + input.substring(consumed, arrived)).getBytes(ISO_8859_1);
                arguments.reset(bytes);
                try {
                    int end = parser.parse(bytes, from, bytes.length, MAX_LENGTH, arguments);
                    needed = end == RequestParser.INCOMPLETE ? parser.needed() : 1;
                    if (end != RequestParser.INCOMPLETE) {
                        Request request = new Request().aim(arguments);
                        requests.add(IntStream.range(0, request.count())
                                .mapToObj(request::text)
                                .toList()
                                .toString());
                        consumed += end - from;
                    }
                } catch (ErrorReply error) {
                    requests.add(error.line());
                    return requests;
                }
            }
        }
        return requests;
    }
}
