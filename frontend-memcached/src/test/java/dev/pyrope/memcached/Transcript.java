package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A conversation with an empty server. In its file, {@code ##} starts one, {@code >} a line that is sent and {@code <} one
 * that is received. Each gets CR LF, unless it ends with a backslash. {@code \xNN} is a byte, and <code>{3*a}</code> is aaa.
 */
record Transcript(String name, List<Step> steps) {
    private static final Pattern ESCAPE = Pattern.compile("\\\\x(\\p{XDigit}{2})|\\{(\\d+)\\*([^}]+)}");

    record Step(boolean isSent, String bytes) {}

    static List<Transcript> all() throws IOException {
        List<Transcript> transcripts = new ArrayList<>();
        for (String file : List.of("reported.txt", "text.txt", "meta.txt")) {
            try (InputStream input = Transcript.class.getResourceAsStream(file)) {
                new String(input.readAllBytes(), US_ASCII).lines().forEach(line -> add(line, transcripts));
            }
        }
        return transcripts;
    }

    String bytes(boolean sent) {
        return steps.stream()
                .filter(step -> step.isSent == sent)
                .map(Step::bytes)
                .collect(joining());
    }

    @Override
    public String toString() {
        return name;
    }

    private static void add(String line, List<Transcript> transcripts) {
        if (line.startsWith("## ")) {
            transcripts.add(new Transcript(line.substring(3), new ArrayList<>()));
        } else if (line.startsWith(">") || line.startsWith("<")) {
            String text = line.substring(Math.min(2, line.length()));
            String ended = text.endsWith("\\") ? text.substring(0, text.length() - 1) : text + "\r\n";
            transcripts.get(transcripts.size() - 1).steps.add(new Step(line.startsWith(">"), expand(ended)));
        }
    }

    private static String expand(String text) {
        return ESCAPE.matcher(text)
                .replaceAll(escape -> Matcher.quoteReplacement(
                        escape.group(1) == null
                                ? escape.group(3).repeat(Integer.parseInt(escape.group(2)))
                                : Character.toString(Integer.parseInt(escape.group(1), 16))));
    }
}
