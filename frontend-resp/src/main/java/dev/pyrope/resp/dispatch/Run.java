package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import dev.pyrope.resp.wire.RequestParser;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive requests of a pipeline, parsed in place, whose keys are prefetched together. A command without keys ends
 * a run, because it may change the database of the requests after it, or how they are parsed.
 */
final class Run {
    private static final int MAX_REQUESTS = 64;

    /** More keys than this would push each other out of the processor's cache. */
    private static final int MAX_KEYS = 256;

    /** A run takes no further request once it has this many arguments. */
    private static final int MAX_ARGUMENTS = 512;

    /** The id of a request that names no command or has the wrong arity. */
    private static final int REJECTED = -1;

    private final CommandTable table;
    private final Arguments arguments = new Arguments(2 * MAX_ARGUMENTS);
    private final Request request = new Request();

    /** For each request, and for the one after the last, the index of its first argument. */
    private final int[] firsts = new int[MAX_REQUESTS + 1];

    private final int[] ends = new int[MAX_REQUESTS];
    private final int[] commands = new int[MAX_REQUESTS];
    private int size;
    private boolean incomplete;
    private @Nullable ErrorReply malformed;

    Run(CommandTable table) {
        this.table = table;
    }

    /** Replaces the run with the requests that start at {@code from}, and returns the index after them. */
    int parse(RequestParser parser, byte[] input, int from, int to, int maxLength) {
        arguments.reset(input);
        size = 0;
        incomplete = false;
        malformed = null;
        boolean inline = RequestParser.isInline(input[from]);
        int at = from;
        try {
            boolean open;
            do {
                int end = parser.parse(input, at, to, maxLength, arguments);
                if (end == RequestParser.INCOMPLETE) {
                    incomplete = true;
                    break;
                }
                at = end;
                open = add(end) && !inline;
            } while (open && at < to && !RequestParser.isInline(input[at]));
        } catch (ErrorReply error) {
            malformed = error;
        }
        return at;
    }

    int size() {
        return size;
    }

    /** Whether the run stopped at a request that has not all arrived. */
    boolean isIncomplete() {
        return incomplete;
    }

    /** The protocol error that the run stopped at. */
    @Nullable
    ErrorReply malformed() {
        return malformed;
    }

    /** The index in the input after this request. */
    int end(int index) {
        return ends[index];
    }

    /** Points the view at a request, and returns its command, or null if it must be rejected. */
    @Nullable
    Command aim(Request view, int index) {
        view.aim(arguments, firsts[index], firsts[index + 1] - firsts[index]);
        return commands[index] == REJECTED ? null : table.withId(commands[index]);
    }

    void prefetch(Call call, KeyBatch keys) {
        if (size == 1 && commands[0] != REJECTED && table.withId(commands[0]).soleKey() != 0) {
            return; // one key has no misses to overlap
        }
        keys.clear();
        for (int index = 0; index < size; index++) {
            Command command = aim(call.request(), index);
            if (command != null && command.soleKey() != 0) {
                keys.add(call.key(command.soleKey()));
            } else if (command != null) {
                addAll(call, command, keys);
            }
        }
        if (keys.size() > 1) {
            call.session().prefetch(keys);
        }
    }

    /** Lets go of the input. */
    void release() {
        arguments.release();
    }

    /** Notes the request that was just parsed, and returns whether another may follow it. */
    private boolean add(int end) {
        int count = arguments.size() - firsts[size];
        if (count == 0) {
            return false;
        }
        Command command = table.find(request.aim(arguments, firsts[size], count));
        ends[size] = end;
        firsts[size + 1] = arguments.size();
        if (command == null || !command.accepts(count)) {
            commands[size++] = REJECTED;
            return false;
        }
        commands[size++] = command.id();
        return size < MAX_REQUESTS
                && arguments.size() < MAX_ARGUMENTS
                && (command.soleKey() != 0 || !command.keys().isEmpty());
    }

    private static void addAll(Call call, Command command, KeyBatch keys) {
        for (int spec = 0; spec < command.keys().size(); spec++) {
            KeySpec range = command.keys().get(spec);
            int last = range.last(call.request());
            for (int index = range.first(); index <= last && keys.size() < MAX_KEYS; index += range.step()) {
                keys.add(call.key(index));
            }
        }
    }
}
