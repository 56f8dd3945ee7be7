package dev.pyrope.resp.commands.syntax;

import dev.pyrope.Slice;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;

/** Kinds of argument that several families take. */
public final class Options {
    private Options() {}

    /** The index of an option's value, or a syntax error if the request ends before it. */
    public static int value(Request request, int index) {
        if (index >= request.count()) {
            throw ErrorReply.syntax();
        }
        return index;
    }

    /** Views of the arguments from this index on, valid while the command runs. */
    public static List<Slice> slicesFrom(Request request, int first) {
        List<Slice> slices = new ArrayList<>(request.count() - first);
        for (int index = first; index < request.count(); index++) {
            slices.add(request.slice(index, new Slice()));
        }
        return slices;
    }

    /** The argument as one of two words: true for the first. */
    public static boolean either(Request request, int index, String yes, String no) {
        if (!request.is(index, yes) && !request.is(index, no)) {
            throw ErrorReply.syntax();
        }
        return request.is(index, yes);
    }

    /** The number of a database that exists, or an error. */
    public static int database(Call call, int index) {
        long number = call.request().integer(index);
        if (number != (int) number) {
            throw new ErrorReply("ERR value is out of range, value must between -2147483648 and 2147483647");
        }
        if (number < 0 || number >= call.instance().databases().size()) {
            throw new ErrorReply("ERR DB index is out of range");
        }
        return (int) number;
    }

    public static boolean isInt(Request request, int index) {
        return request.isInteger(index) && request.integer(index) == (int) request.integer(index);
    }

    /** The argument for {@link Command.Builder#database}, which must not throw. */
    public static int databaseOrNone(Request request, int index) {
        return isInt(request, index) ? (int) request.integer(index) : Command.NO_DATABASE;
    }
}
