package dev.pyrope.resp.commands.string;

import dev.pyrope.MutableValue;
import dev.pyrope.Value;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import org.jspecify.annotations.Nullable;

/** SET with options, and the older commands that are forms of it. Reused, so that no SET allocates. */
final class Assignment extends Edit {
    private static final Local<Assignment> LOCAL = new Local<>(Assignment::new);

    private enum Answer {
        STATUS,
        OLD_VALUE,
        FLAG
    }

    private final ExpiryOption expiry = new ExpiryOption("keepttl");
    private boolean onlyIfAbsent;
    private boolean onlyIfPresent;
    private Answer answer = Answer.STATUS;
    private long deadline;

    private Assignment(Call call) {
        super(call);
    }

    static void setWithOptions(Call call) {
        Assignment assignment = blank(call, Answer.STATUS);
        assignment.parseOptions(call.request());
        assignment.run();
    }

    static void setIfAbsent(Call call) {
        Assignment assignment = blank(call, Answer.FLAG);
        assignment.onlyIfAbsent = true;
        assignment.run();
    }

    static void getAndSet(Call call) {
        blank(call, Answer.OLD_VALUE).run();
    }

    /** Announces that the command's first key was set. */
    static void announce(Call call, boolean expires) {
        call.announce(Event.STRING, "set", 1);
        if (expires) {
            call.announce(Event.GENERIC, "expire", 1);
        }
    }

    @Override
    protected boolean takesAnyType() {
        return answer != Answer.OLD_VALUE;
    }

    @Override
    protected boolean plan(@Nullable Value old, Reply reply) {
        boolean sets = old != null ? !onlyIfAbsent : !onlyIfPresent;
        if (answer == Answer.FLAG) {
            reply.flag(sets);
        } else if (answer == Answer.OLD_VALUE && old != null) {
            reply.bulk(old);
        } else if (answer == Answer.STATUS && sets) {
            reply.ok();
        } else {
            reply.nil();
        }
        replace(call.request().length(2));
        tag(Value.NO_ETAG);
        if (!expiry.hasWord()) {
            expireAt(deadline);
        }
        return sets;
    }

    @Override
    protected void fill(MutableValue value) {
        value.putBytes(0, call.value(2));
    }

    private static Assignment blank(Call call, Answer answer) {
        Assignment assignment = call.local(LOCAL);
        assignment.expiry.clear();
        assignment.onlyIfAbsent = false;
        assignment.onlyIfPresent = false;
        assignment.answer = answer;
        return assignment;
    }

    private void parseOptions(Request request) {
        int index = 3;
        while (index < request.count()) {
            if (request.is(index, "nx")) {
                onlyIfAbsent = true;
            } else if (request.is(index, "xx")) {
                onlyIfPresent = true;
            } else if (request.is(index, "get")) {
                answer = Answer.OLD_VALUE;
            } else {
                index = expiry.parse(request, index);
                continue;
            }
            index++;
        }
        if (onlyIfAbsent && onlyIfPresent) {
            throw ErrorReply.syntax();
        }
    }

    private void run() {
        deadline = expiry.hasDeadline() ? expiry.expiresAt(call, call.session().now()) : Value.NO_EXPIRY;
        if (answer == Answer.STATUS && !onlyIfAbsent && !onlyIfPresent && !expiry.hasWord()) {
            call.session().upsert(call.key(1), call.value(2), deadline);
            call.reply().ok();
            announce(call, expiry.hasDeadline());
            return;
        }
        if (answer == Answer.OLD_VALUE ? applyAsLookup() : apply()) {
            announce(call, expiry.hasDeadline());
        }
    }
}
