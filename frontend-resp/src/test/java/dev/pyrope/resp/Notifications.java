package dev.pyrope.resp;

import dev.pyrope.resp.RespClient.Frame;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;

/** Compares the keyspace notifications that each command causes. */
final class Notifications {
    private static final String MARKS = "__keyevent@marks";

    private Notifications() {}

    /** Runs a pipeline with notifications on. A message of its own follows each command's. */
    static void compare(ClientPair pair, ClientPair subscriber, List<String[]> commands) throws IOException {
        subscriber.ask("PSUBSCRIBE", "__keyevent@*");
        pair.ask("CONFIG", "SET", "notify-keyspace-events", "EAnm");
        List<String[]> marked = new ArrayList<>();
        for (int index = 0; index < commands.size(); index++) {
            marked.add(commands.get(index));
            marked.add(new String[] {"PUBLISH", MARKS, "" + index});
        }
        List<Frame> replies = pair.pipeline(marked);
        pair.ask("CONFIG", "SET", "notify-keyspace-events", "");

        for (int index = -1; index < commands.size() - 1; ) {
            List<String> mine = new ArrayList<>();
            List<String> real = new ArrayList<>();
            readToMark(subscriber.ours, mine);
            index = readToMark(subscriber.theirs, real);
            String[] command = commands.get(index);
            pair.assertSame(command, changes(mine), changes(real));
            if (succeededAlone(command, replies.get(2 * index))) {
                pair.assertSame(command, misses(mine), misses(real));
            }
        }
        subscriber.ask("PUNSUBSCRIBE");
    }

    private static List<String> changes(List<String> events) {
        return events.stream().filter(event -> !event.contains(":keymiss ")).toList();
    }

    /** In what order and how often a command looks for its keys is up to each server. */
    private static Set<String> misses(List<String> events) {
        return new TreeSet<>(
                events.stream().filter(event -> event.contains(":keymiss ")).toList());
    }

    /** So is how far a command gets before it is refused. */
    private static boolean succeededAlone(String[] command, Frame reply) {
        return reply.type() != '-' && !reply.toString().equals("+QUEUED") && !command[0].equalsIgnoreCase("EXEC");
    }

    /** When a key that has expired is noticed is up to each server. */
    private static int readToMark(RespClient subscriber, List<String> events) throws IOException {
        while (true) {
            List<String> message = subscriber.read().texts();
            if (message.get(2).equals(MARKS)) {
                return Integer.parseInt(message.get(3));
            }
            if (!message.get(2).endsWith(":expired")) {
                events.add(message.get(2).replace("__keyevent", "") + " " + message.get(3));
            }
        }
    }
}
