package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.Locale;

/** Answers requests that won't run. Each dooms the MULTI that it is part of. */
final class Refusals {
    /** The most of a client's text that the error for an unknown command repeats. */
    private static final int EXCERPT = 128;

    private static final String GENERIC_CODE = "ERR ";

    private Refusals() {}

    /** Answers a request that names no command, or has the wrong number of arguments. */
    static void reject(Call call) {
        Request request = call.request();
        if (WebGuard.isHttp(request)) {
            call.instance().webGuard().hangUp(call.client().connection());
            call.closeAfterReply();
            return;
        }
        Command command = call.instance().table().find(request);
        if (command == null) {
            refuse(call, unknown(call));
        } else {
            call.client().runs(command);
            refuse(call, command, ErrorReply.arity(command.name()).line());
        }
    }

    /** A refused EXEC ends its MULTI. */
    static void refuse(Call call, Command command, String error) {
        call.tally().add(command, Tally.REJECTED, 1);
        if (command.isExec()) {
            call.client().discard();
            refuse(
                    call,
                    Multi.abortedBy(error.startsWith(GENERIC_CODE) ? error.substring(GENERIC_CODE.length()) : error));
        } else {
            refuse(call, error);
        }
    }

    static void refuse(Call call, String error) {
        Multi multi = call.client().multi();
        if (multi != null) {
            multi.doom();
        }
        call.replyWithError(error);
    }

    private static String unknown(Call call) {
        Request request = call.request();
        String name = request.excerpt(0, EXCERPT);
        Command container = call.instance().table().named(name.toLowerCase(Locale.ROOT));
        if (container != null && request.is(0, container.lastName())) {
            return "ERR unknown subcommand '" + request.excerpt(1, EXCERPT) + "'. Try "
                    + container.name().toUpperCase(Locale.ROOT) + " HELP.";
        }
        StringBuilder arguments = new StringBuilder();
        for (int index = 1; index < request.count() && arguments.length() < EXCERPT; index++) {
            String excerpt = request.excerpt(index, EXCERPT - arguments.length());
            arguments.append('\'').append(excerpt).append("' ");
        }
        return "ERR unknown command '" + name + "', with args beginning with: " + arguments;
    }
}
