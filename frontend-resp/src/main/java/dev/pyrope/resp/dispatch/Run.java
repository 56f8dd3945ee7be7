package dev.pyrope.resp.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.Slice;
import dev.pyrope.resp.wire.Arguments;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import dev.pyrope.resp.wire.RequestParser;
import org.jspecify.annotations.Nullable;

/**
 * Consecutive requests of a pipeline, parsed in place, whose keys are prefetched together. A command without keys ends
 * a run, because it may change the database of the requests after it, or how they are parsed.
 * Scripts, which run on a thread of their own, have runs to themselves.
 */
final class Run {
    static final int MAX_REQUESTS = 64;

    /** More keys than this would push each other out of the processor's cache. */
    static final int MAX_KEYS = 256;

    /** A run takes no further request once it has this many arguments. */
    private static final int MAX_ARGUMENTS = 512;

    /** The id of a request that names no command or has the wrong arity. */
    private static final int REJECTED = -1;

    private final CommandTable table;
    private final Arguments arguments = new Arguments(2 * MAX_ARGUMENTS);
    private final Request request = new Request();
    private final Slice key = new Slice();
    private final Keys found = new Keys();

    /** For each request, and for the one after the last, the index of its first argument. */
    private final int[] firsts = new int[MAX_REQUESTS + 1];

    private final int[] ends = new int[MAX_REQUESTS];
    private final int[] commands = new int[MAX_REQUESTS];

    /** The indexes of the arguments to prefetch. */
    private final int[] keys = new int[MAX_KEYS];

    private int size;
    private int keyCount;
    private boolean incomplete;
    private boolean scripts;
    private @Nullable ErrorReply malformed;

    Run(CommandTable table) {
        this.table = table;
    }

    /** Replaces the run with at most {@code limit} requests that start at {@code from}. Returns the index after them. */
    int parse(RequestParser parser, byte[] input, int from, int to, int maxLength, int limit) {
        arguments.reset(input);
        size = 0;
        keyCount = 0;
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
                Command command = findLast();
                if (size == 0) {
                    scripts = command != null && command.isScript();
                } else if (scripts != (command != null && command.isScript())) {
                    break;
                }
                at = end;
                open = add(command, end) && size < limit && !inline;
            } while (open && at < to && !RequestParser.isInline(input[at]));
        } catch (ErrorReply error) {
            malformed = error;
        }
        return at;
    }

    int size() {
        return size;
    }

    /** Whether the requests are all scripts. Otherwise none is. */
    boolean isScripts() {
        return scripts;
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

    /** The id of the command of a request that is not to be rejected. */
    int commandId(int index) {
        return commands[index];
    }

    /** The index of the request in this range whose arguments are longest. */
    int longest(int from, int to) {
        int longest = from;
        int most = 0;
        for (int index = from; index < to; index++) {
            aim(request, index);
            if (request.totalLength() > most) {
                most = request.totalLength();
                longest = index;
            }
        }
        return longest;
    }

    /** Whether any of the requests works on data. Only the last can do so without keys. */
    boolean touchesData() {
        return keyCount > 0 || (commands[size - 1] != REJECTED && last().touchesData());
    }

    boolean endsWithExec() {
        return commands[size - 1] != REJECTED && last().isExec();
    }

    void addKeys(KeyBatch batch) {
        for (int index = 0; index < keyCount; index++) {
            batch.add(arguments.slice(keys[index], key));
        }
    }

    /** Lets go of the input. */
    void release() {
        arguments.release();
        request.aim(arguments);
        key.wrap(request.array());
    }

    private Command last() {
        return table.withId(commands[size - 1]);
    }

    /** The command of the request that was just parsed, or null if that is empty or must be rejected. */
    private @Nullable Command findLast() {
        int first = firsts[size];
        int count = arguments.size() - first;
        Command command = count == 0 ? null : table.find(request.aim(arguments, first, count));
        return command != null && command.accepts(count) ? command : null;
    }

    /** Notes the request that was just parsed, and returns whether another may follow it. */
    private boolean add(@Nullable Command command, int end) {
        int first = firsts[size];
        if (arguments.size() == first) {
            return false;
        }
        ends[size] = end;
        firsts[size + 1] = arguments.size();
        if (command == null) {
            commands[size++] = REJECTED;
            return false;
        }
        commands[size++] = command.id();
        if (command.soleKey() != 0) {
            keys[keyCount++] = first + command.soleKey();
        } else if (!scripts && !noteKeys(command, first)) {
            return false;
        }
        return keyCount < MAX_KEYS && arguments.size() < MAX_ARGUMENTS;
    }

    /** Returns whether the request has any. */
    private boolean noteKeys(Command command, int first) {
        int count = command.findKeys(request, found).size();
        for (int index = 0; index < count && keyCount < MAX_KEYS; index++) {
            keys[keyCount++] = first + found.index(index);
        }
        found.clear();
        return count > 0;
    }
}
