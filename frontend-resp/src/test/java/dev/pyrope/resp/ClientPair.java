package dev.pyrope.resp;

import static org.junit.jupiter.api.Assertions.fail;

import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A client of Pyrope and one of Redis, which send the same and must be answered alike. */
final class ClientPair implements AutoCloseable {
    final RespClient ours;
    final RespClient theirs;

    private final Deque<String[]> history = new ArrayDeque<>();
    private final List<String[]> queued = new ArrayList<>();

    ClientPair(RespClient ours, RespClient theirs) {
        this.ours = ours;
        this.theirs = theirs;
    }

    /** Returns Redis's reply. */
    Frame ask(String... command) throws IOException {
        send(List.<String[]>of(command));
        return receive(command);
    }

    /** Returns Redis's replies. */
    List<Frame> pipeline(List<String[]> commands) throws IOException {
        send(commands);
        List<Frame> replies = new ArrayList<>();
        for (String[] command : commands) {
            replies.add(receive(command));
        }
        return replies;
    }

    void send(List<String[]> commands) throws IOException {
        String bytes = commands.stream().map(RespClient::encode).collect(Collectors.joining());
        theirs.write(bytes);
        ours.write(bytes);
    }

    /** Compares the replies to a command that has been sent, and returns Redis's. */
    Frame receive(String[] command) throws IOException {
        Frame real = theirs.read();
        compare(command, ours.read(), real);
        return real;
    }

    void compare(String[] command, Frame mine, Frame real) {
        if (command[0].equalsIgnoreCase("EXEC")
                && !real.items().isEmpty()
                && mine.items().size() == real.items().size()) {
            List<String[]> ran = queued.subList(queued.size() - real.items().size(), queued.size());
            for (int index = 0; index < ran.size(); index++) {
                compareOne(ran.get(index), mine.item(index), real.item(index));
            }
            queued.clear();
        } else if (real.type() == '+' && real.text().equals("QUEUED") && mine.equals(real)) {
            queued.add(command);
        } else {
            compareOne(command, mine, real);
        }
    }

    /** Fails unless they are equal, and then shows the latest commands that share an argument with this one. */
    void assertSame(String[] command, Object mine, Object real) {
        if (mine.equals(real)) {
            return;
        }
        String actual = mine.toString();
        String expected = real.toString();
        int from = Math.max(0, Arrays.mismatch(actual.toCharArray(), expected.toCharArray()) - 100);
        List<String> keys = likelyKeys(command);
        List<String> related = history.stream()
                .filter(earlier -> keys.isEmpty() || !Collections.disjoint(keys, List.of(earlier)))
                .limit(12)
                .map(ClientPair::show)
                .toList();
        fail(show(command) + "\nPyrope: " + show(actual.substring(from)) + "\nRedis:  " + show(expected.substring(from))
                + "\nAfter these, the latest first:\n  " + String.join("\n  ", related));
    }

    @Override
    public void close() throws IOException {
        try (theirs) {
            ours.close();
        }
    }

    private void compareOne(String[] command, Frame mine, Frame real) {
        if (!mine.equals(real)) {
            assertSame(command, Settled.reply(command, mine), Settled.reply(command, real));
        }
        if (real.type() != '-') {
            history.addFirst(command);
        }
        if (history.size() > 5000) {
            history.removeLast();
        }
    }

    /** An EXEC is about the keys that were last watched. */
    private List<String> likelyKeys(String[] command) {
        Stream<String[]> watches = history.stream()
                .filter(earlier -> earlier[0].equalsIgnoreCase("WATCH"))
                .limit(2);
        return (command[0].equalsIgnoreCase("EXEC") ? watches.flatMap(Arrays::stream) : Arrays.stream(command))
                .filter(word -> word.matches("[a-z]+\\d?"))
                .toList();
    }

    private static String show(String... words) {
        String line = Arrays.stream(words)
                .map(word -> word.isEmpty() ? "\"\"" : word)
                .collect(Collectors.joining(" "))
                .replaceAll("([w-z])\\1{20,}", "$1...")
                .replaceAll("[^ -~]", ".");
        return line.length() > 300 ? line.substring(0, 300) + "..." : line;
    }
}
