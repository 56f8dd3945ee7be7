package dev.pyrope.resp.commands.stream;

import static dev.pyrope.objects.CollectionType.STREAM;

import dev.pyrope.Slice;
import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.StreamConsumer;
import dev.pyrope.objects.StreamGroup;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.Locale;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** What the commands on streams share: the ways to a key's stream, their errors, and the shapes of entries. */
final class Streams {
    private Streams() {}

    static Command.Builder row(String name, int arity, String syntax, String summary) {
        return Command.command(name, arity, syntax, summary).categories(Category.STREAM);
    }

    /** Reads the stream at this index, which counts as a hit or a miss. */
    static void read(Call call, int index, Consumer<StreamValue> reader) {
        counting(call, reader, callback -> STREAM.read(call.session(), call.key(index), callback));
    }

    /**
     * Like {@link #read}, for a consumer, which changes its group. It works in a full store, since consuming is how a
     * stream comes to be trimmed.
     */
    static void consume(Call call, int index, Consumer<StreamValue> consumer) {
        counting(call, consumer, callback -> STREAM.shrink(call.session(), call.key(index), callback));
    }

    /** The group that the second argument names, in the stream that the first does. */
    static StreamGroup group(Call call, StreamValue stream) {
        StreamGroup group = stream.group(call.value(2));
        if (group == null) {
            throw noKeyOrGroup(call.request(), 1, 2, "");
        }
        return group;
    }

    /** The group of a subcommand, whose arguments start with a key and a group. */
    static StreamGroup subcommandGroup(Call call, StreamValue stream) {
        StreamGroup group = stream.group(call.value(3));
        if (group == null) {
            throw new ErrorReply("NOGROUP No such consumer group '%s' for key name '%s'"
                    .formatted(call.request().excerpt(3), call.request().excerpt(2)));
        }
        return group;
    }

    /** The consumer named at an index, which is seen now, and is created if need be. */
    static StreamConsumer consumer(Call call, int key, StreamGroup group, int name) {
        int before = group.consumerCount();
        StreamConsumer consumer =
                group.addConsumer(call.value(name), call.session().now());
        if (group.consumerCount() > before) {
            call.announce(Event.STREAM, "xgroup-createconsumer", key);
        }
        return consumer;
    }

    static void requireKey(StreamValue stream) {
        if (!stream.exists()) {
            throw new ErrorReply("ERR no such key");
        }
    }

    static ErrorReply noKeyOrGroup(Request request, int key, int group, String suffix) {
        return new ErrorReply("NOGROUP No such key '%s' or consumer group '%s'%s"
                .formatted(request.excerpt(key), request.excerpt(group), suffix));
    }

    static ErrorReply subcommandSyntax(Request request) {
        return new ErrorReply("ERR unknown subcommand or wrong number of arguments for '%s'. Try %s HELP."
                .formatted(request.excerpt(1), request.text(0).toUpperCase(Locale.ROOT)));
    }

    static void id(Reply reply, StreamId id) {
        reply.bulk(id.toString());
    }

    /** Writes each entry that it is shown. */
    static BiConsumer<StreamId, List<Slice>> entries(Reply reply) {
        return (id, fieldsAndValues) -> {
            reply.array(2);
            id(reply, id);
            reply.array(fieldsAndValues.size());
            for (int index = 0; index < fieldsAndValues.size(); index++) {
                reply.bulk(fieldsAndValues.get(index));
            }
        };
    }

    /** Writes an entry if the stream has it, and returns whether it does. */
    static boolean entry(Reply reply, StreamValue stream, StreamId id) {
        return stream.forEach(id, id, 1, entries(reply)) == 1;
    }

    /** Writes an array of entries. */
    static void range(Reply reply, StreamValue stream, StreamId min, StreamId max, long limit) {
        int mark = reply.open();
        reply.closeArray(mark, (int) stream.forEach(min, max, limit, entries(reply)));
    }

    private static void counting(Call call, Consumer<StreamValue> callback, Consumer<Consumer<StreamValue>> operation) {
        try {
            operation.accept(stream -> {
                call.countLookup(stream.exists());
                callback.accept(stream);
            });
        } catch (WrongTypeException otherType) {
            call.countLookup(true);
            throw otherType;
        }
    }
}
