package dev.pyrope.resp.commands.syntax;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;

/**
 * The count of a command that returns random elements. A negative one allows repeats, so the collection's size is no
 * bound on the reply, and these limits stand in for it.
 */
public final class Draw {
    private static final long MOST_REPEATS = 1 << 24;
    private static final long MOST_BYTES = 512 << 20;
    private static final long MOST_ON_LOOP = 1 << 16;

    /** So many elements tell well enough how long the reply will be. */
    private static final int FORECAST = 64;

    private final Call call;
    private final long count;
    private final boolean paired;
    private int start;
    private int written;

    private Draw(Call call, long count, boolean paired) {
        this.call = call;
        this.count = count;
        this.paired = paired;
    }

    /** Reads the count after the key. */
    public static Draw parse(Call call) {
        return new Draw(call, count(call.request()), false);
    }

    /** Reads the count after the key, and the word that may follow it to ask for pairs. */
    public static Draw parse(Call call, String word) {
        Request request = call.request();
        long count = count(request);
        boolean paired = request.count() > 3;
        if (paired && (request.count() > 4 || !request.is(3, word))) {
            throw ErrorReply.syntax();
        }
        if (paired && Math.abs(count) > Long.MAX_VALUE / 2) {
            throw new ErrorReply("ERR value is out of range");
        }
        return new Draw(call, count, paired);
    }

    public boolean repeats() {
        return count < 0;
    }

    public boolean isPaired() {
        return paired;
    }

    /** {@link Call#moveToWorker}, if the draw is long. */
    public boolean movesToWorker() {
        return -count > MOST_ON_LOOP && -count <= MOST_REPEATS && !call.inExec() && call.moveToWorker();
    }

    /** Starts the reply, and returns the number of elements to draw from a collection of this size. */
    public int begin(int size) {
        long elements = repeats() && size > 0 ? -count : Math.min(Math.abs(count), size);
        if (repeats() && elements > MOST_REPEATS) {
            throw tooLong();
        }
        Reply reply = call.reply();
        reply.array((int) elements * (paired && reply.version() == 2 ? 2 : 1));
        start = reply.mark();
        return (int) elements;
    }

    /** Comes before each element, or pair. */
    public void next() {
        Reply reply = call.reply();
        long bytes = (long) reply.mark() - start;
        if (repeats() && (written == FORECAST ? bytes * -count / FORECAST : bytes) > MOST_BYTES) {
            throw tooLong();
        }
        written++;
        if (paired && reply.version() > 2) {
            reply.array(2);
        }
    }

    private static long count(Request request) {
        long count = request.integer(2);
        if (count == Long.MIN_VALUE) {
            throw new ErrorReply(
                    "ERR value is out of range, value must between " + -Long.MAX_VALUE + " and " + Long.MAX_VALUE);
        }
        return count;
    }

    private static ErrorReply tooLong() {
        return new ErrorReply(
                "ERR value is out of range, the reply would have more than " + MOST_REPEATS + " elements or 512 MB");
    }
}
