package dev.pyrope.resp.dispatch;

import dev.pyrope.net.Output;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.ReplyReader;
import dev.pyrope.resp.wire.Request;
import dev.pyrope.resp.wire.RequestBuilder;
import org.jspecify.annotations.Nullable;

/**
 * One depth of {@link Nested} calls: their buffers, and what the {@link Call} pointed at before. A nested command
 * borrows that very call, so that its events, news and wake-ups are those of the client's request.
 */
final class Nesting {
    private static final int MAX_DEPTH = 8;

    private final Call call;
    private final int depth;
    private final RequestBuilder builder = new RequestBuilder();
    private final Request request = new Request();
    private final Output output = new Output(4096);
    private final ReplyReader reader = new ReplyReader();
    private @Nullable Nesting deeper;
    private boolean isOpen;

    // The outer command's, during a nested one.
    private final Request outerRequest = new Request();
    private Output outerOutput = output;
    private Nested.@Nullable Origin outerOrigin;
    private int outerCommand;
    private int outerDatabase;
    private int outerVersion;

    Nesting(Call call, int depth) {
        this.call = call;
        this.depth = depth;
    }

    /** Starts a run at the first depth, from this one on, that has none. */
    Nested open(Nested.Origin origin) {
        if (!isOpen) {
            isOpen = true;
            builder.clear();
            Nested nested = new Nested(this, call, origin);
            if (origin.isScript()) {
                call.instance().scripts().begin(nested);
            }
            return nested;
        }
        if (depth == MAX_DEPTH) {
            throw new ErrorReply("ERR procedures are nested more than " + MAX_DEPTH + " deep");
        }
        if (deeper == null) {
            deeper = new Nesting(call, depth + 1);
        }
        return deeper.open(origin);
    }

    RequestBuilder builder() {
        return builder;
    }

    Request request() {
        return builder.aim(request);
    }

    ReplyReader reply() {
        return reader.aim(output);
    }

    /** Points the call at the request that was built. {@link #leave} must follow. */
    void enter(Nested.Origin origin, int database, int version) {
        outerRequest.aim(call.request());
        outerOutput = call.reply().output();
        outerOrigin = call.origin();
        outerCommand = call.command().id();
        outerDatabase = call.client().database();
        outerVersion = call.reply().version();
        output.reset(Integer.MAX_VALUE);
        builder.aim(call.request());
        point(output, origin, database, version);
    }

    void leave() {
        call.request().aim(outerRequest);
        call.client().runs(call.instance().table().withId(outerCommand));
        point(outerOutput, outerOrigin, outerDatabase, outerVersion);
        call.use(outerDatabase);
    }

    /** Ends the run, and lets go of what may be large. */
    void release() {
        isOpen = false;
        builder.clear();
        output.reset(Integer.MAX_VALUE);
        reader.aim(output);
        outerRequest.aim(request());
        outerOutput = output;
    }

    private void point(Output target, Nested.@Nullable Origin origin, int database, int version) {
        call.reply().output(target);
        call.reply().version(version);
        call.origin(origin);
        call.client().database(database);
    }
}
