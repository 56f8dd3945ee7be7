package dev.pyrope.resp.commands.client;

import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.function.IntPredicate;

/** Keeps credentials out of what the server repeats of a request. */
public final class Redaction {
    /** What stands in a credential's place. */
    public static final String MASK = "(redacted)";

    private static final List<String> SECRET_OPTIONS =
            List.of("requirepass", "masterauth", "masteruser", "tls-key-file-pass", "tls-client-key-file-pass");

    private Redaction() {}

    /** Tests for the indexes of the arguments to hide. It errs toward hiding, as a malformed request has secrets too. */
    public static IntPredicate of(Command command, Request request) {
        return switch (command.name()) {
            case "auth" -> index -> index > 0;
            case "acl|setuser" -> index -> index > 1;
            case "acl|dryrun" -> index -> index > 3; // the request that is tried may be any of these
            case "hello" -> index -> follows(request, index, 1, "auth") || follows(request, index, 2, "auth");
            case "config|set" ->
                index -> SECRET_OPTIONS.stream().anyMatch(option -> follows(request, index, 1, option));
            default -> index -> false;
        };
    }

    private static boolean follows(Request request, int index, int distance, String word) {
        return index > distance && request.is(index - distance, word);
    }
}
