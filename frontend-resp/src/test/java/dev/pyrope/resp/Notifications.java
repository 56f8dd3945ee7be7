package dev.pyrope.resp;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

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
        pair.pipeline(marked);
        pair.ask("CONFIG", "SET", "notify-keyspace-events", "");

        for (int index = -1; index < commands.size() - 1; ) {
            List<String> mine = new ArrayList<>();
            List<String> real = new ArrayList<>();
            readToMark(subscriber.ours, mine);
            index = readToMark(subscriber.theirs, real);
            pair.assertSame(commands.get(index), mine, real);
        }
        subscriber.ask("PUNSUBSCRIBE");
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
