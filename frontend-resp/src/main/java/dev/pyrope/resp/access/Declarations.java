package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.ErrorReply;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Reads users from lines such as {@code user ann on >secret ~* +@all}, and collects what is wrong with them. */
final class Declarations {
    /** The most faults that are told. */
    private static final int MAX_FAULTS = 100;

    private final Instance instance;
    private final Map<String, User> users = new LinkedHashMap<>();
    private final List<String> faults = new ArrayList<>();

    Declarations(Instance instance) {
        this.instance = instance;
    }

    /** The users, unless there is a fault. No fault repeats a word that could be a password. */
    List<User> users() throws IOException {
        if (!faults.isEmpty()) {
            throw new IOException(Utf8.decode(String.join(" ", faults)));
        }
        return List.copyOf(users.values());
    }

    /** Takes a line of the ACL file. */
    void addLine(String file, int number, String line) {
        List<String> words = Rules.split(line);
        if (words.isEmpty() || words.get(0).startsWith("#")) {
            return;
        }
        if (words.size() < 2 || !Rules.lowerCase(words.get(0)).equals("user")) {
            fault(file + ":" + number + " should start with user keyword followed by the username.");
        } else if (users.containsKey(words.get(1))) {
            fault("WARNING: Duplicate user '" + words.get(1) + "' found on line " + number + ".");
        } else {
            add(file + ":" + number, words.get(1), words.subList(2, words.size()));
        }
    }

    /** Takes the words after {@code user} in the configuration. */
    void addOption(String place, List<String> words) {
        if (words.isEmpty()) {
            fault(place + ": the user needs a name.");
        } else if (users.containsKey(words.get(0))) {
            fault(place + ": Duplicate user found. A user can only be defined once in config files.");
        } else {
            // Redis resets the default user first, which leaves this flag.
            Stream<String> first = Stream.of(words.get(0).equals(User.DEFAULT) ? "sanitize-payload" : "");
            add(
                    place,
                    words.get(0),
                    Stream.concat(first, words.stream().skip(1)).toList());
        }
    }

    private void add(String place, String name, List<String> words) {
        if (!Rules.isWord(name)) {
            fault(place + ": Spaces not allowed in ACL usernames.");
        }
        UserDraft draft = new UserDraft(name, instance);
        try {
            Rules.joinSelectors(words).forEach(rule -> apply(place, rule, draft));
        } catch (ErrorReply unmatched) {
            fault(place + ": Unmatched parenthesis in selector definition.");
        }
        users.put(name, draft.build());
    }

    private void apply(String place, String rule, UserDraft draft) {
        try {
            draft.apply(rule);
        } catch (BadRule bad) {
            String what = bad.isUnknownName() ? "Error in applying operation '" + Rules.redacted(rule) + "': " : "";
            fault(place + ": " + what + bad.getMessage() + ".");
        }
    }

    private void fault(String fault) {
        if (faults.size() < MAX_FAULTS && !faults.contains(fault)) {
            faults.add(fault);
        }
    }
}
