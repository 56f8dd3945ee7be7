package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Splits text that is no request by the rules of an inline one. */
public final class Words {
    private Words() {}

    /** The line's words, or null if its quotes are unbalanced. Each character is one byte. */
    public static @Nullable List<String> of(String line) {
        Arguments words = new Arguments(0);
        try {
            new InlineSplitter(line.getBytes(ISO_8859_1), 0, line.length()).split(words);
        } catch (ErrorReply unbalanced) {
            return null;
        }
        return IntStream.range(0, words.size())
                .mapToObj(new Request().aim(words)::text)
                .toList();
    }
}
