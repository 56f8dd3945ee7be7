package dev.pyrope.resp.commands.stream;

import dev.pyrope.Slice;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One XADD. */
final class Addition {
    private final Call call;
    private final Trimming trimming = new Trimming();
    private final List<Slice> entry = new ArrayList<>();
    private long length;
    private boolean creates = true;

    /** Null for an ID from the clock. */
    private @Nullable StreamId wanted;

    private boolean choosesSequence;
    private boolean trimmed;

    private Addition(Call call) {
        this.call = call;
        Request request = call.request();
        int index = readOptions(request);
        if (index < request.count() && !request.is(index, "*")) {
            StreamId openEnded = Ids.openEnded(request, index);
            choosesSequence = openEnded != null;
            wanted = choosesSequence ? openEnded : Ids.exact(request, index);
        }
        trimming.check(false);
        for (index++; index < request.count(); index++) {
            entry.add(request.slice(index, new Slice()));
            length += request.length(index);
        }
        if (entry.isEmpty() || entry.size() % 2 != 0) {
            throw ErrorReply.arity("xadd");
        }
        if (!choosesSequence && StreamId.MIN.equals(wanted)) {
            throw new ErrorReply("ERR The ID specified in XADD must be greater than 0-0");
        }
    }

    static void run(Call call) {
        Addition addition = new Addition(call);
        if (CollectionType.STREAM.update(call.session(), call.key(1), addition::addTo)) {
            call.announce(Event.STREAM, "xadd", 1);
        }
        if (addition.trimmed) {
            call.announce(Event.STREAM, "xtrim", 1);
        }
    }

    /** Returns the index after them. */
    private int readOptions(Request request) {
        int index = 2;
        while (index < request.count()) {
            int next = trimming.read(request, index);
            if (next == index && request.is(index, "nomkstream")) {
                creates = false;
                next++;
            } else if (next == index) {
                break;
            }
            index = next;
        }
        return index;
    }

    private void addTo(StreamValue stream) {
        if (!creates && !stream.exists()) {
            call.reply().nil();
            return;
        }
        StreamId id = chooseId(stream);
        if (length > StreamValue.MAX_ENTRY_LENGTH) {
            throw new ErrorReply("ERR Elements are too large to be stored");
        }
        long blockEntries = call.instance().settings().get(Setting.STREAM_NODE_MAX_ENTRIES);
        stream.add(id, entry, blockEntries, call.instance().settings().get(Setting.STREAM_NODE_MAX_BYTES));
        trimmed = trimming.apply(stream, blockEntries) > 0;
        Streams.id(call.reply(), id);
    }

    private StreamId chooseId(StreamValue stream) {
        StreamId last = stream.lastAddedId();
        if (last.equals(StreamId.MAX)) {
            throw new ErrorReply("ERR The stream has exhausted the last possible ID, unable to add more items");
        }
        StreamId id = wanted == null ? stream.nextId() : wanted;
        if (choosesSequence && id.millis() == last.millis()) {
            id = new StreamId(last.millis(), last.sequence() + 1); // if this wraps, it is refused below
        }
        if (!id.isAfter(last)) {
            throw new ErrorReply("ERR The ID specified in XADD is equal or smaller than the target stream top item");
        }
        return id;
    }
}
