package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;
import dev.pyrope.objects.StreamId;
import dev.pyrope.objects.StreamValue;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Some consecutive entries of a stream, as two strings: a base ID, and a {@link Listpack} of these elements.
 *
 * <pre>
 * node   entries | deleted entries | shared names | name... | 0 | entry...
 * entry  flags | millis - base's | sequence - base's | value... or: fields, (name value)... | the elements before this one
 * </pre>
 *
 * An instance is a node that is being written.
 */
final class StreamNode {
    private static final int DELETED = 1;
    private static final int SHARES_NAMES = 2;

    /** Redis's default limits. */
    private static final int MAX_ENTRIES = 100;

    private static final int MAX_BYTES = 4096;

    /** The node's two counts, while they are below 128. */
    private static final int COUNTS_BYTES = 4;

    /**
     * A node's names are compared for each entry, so the time to read it could be the square of its length. What they
     * come to beyond this multiple of that length counts as expansion. Redis's default limits keep it under 100.
     */
    private static final long FREE_REPETITION = 128;

    private final StreamId base;
    private final List<byte[]> names = new ArrayList<>();
    private final ListpackBuilder body = new ListpackBuilder();
    private int entries;

    /** Starts a node that is to hold this entry. */
    StreamNode(StreamId base, List<Slice> entry) {
        this.base = base;
        body.add(entry.size() / 2);
        for (int index = 0; index < entry.size(); index += 2) {
            names.add(entry.get(index).toByteArray());
            body.add(entry.get(index));
        }
        body.add(0);
    }

    boolean hasRoomFor(List<Slice> entry) {
        return entries < MAX_ENTRIES && COUNTS_BYTES + body.length() + length(entry) < MAX_BYTES;
    }

    void add(StreamId id, List<Slice> entry) {
        boolean shares = hasSharedNames(entry);
        int fields = entry.size() / 2;
        body.add(shares ? SHARES_NAMES : 0);
        body.add(id.millis() - base.millis());
        body.add(id.sequence() - base.sequence());
        if (!shares) {
            body.add(fields);
        }
        for (int index = shares ? 1 : 0; index < entry.size(); index += shares ? 2 : 1) {
            body.add(entry.get(index));
        }
        body.add(elementsIn(fields, shares));
        entries++;
    }

    void writeTo(RdbOutput output) {
        output.putLength(2 * Long.BYTES);
        StreamEncoder.putRawId(output, base);
        ListpackBuilder node = new ListpackBuilder();
        node.add(entries);
        node.add(0);
        node.addAll(body);
        output.putString(node.build());
    }

    /** Adds a node's entries to the stream as a block, so that trimming treats them as Redis would have. */
    static void read(RdbInput input, StreamValue stream) {
        RdbInput key = new RdbInput(input.getString());
        StreamId base = StreamDecoder.getRawId(key);
        check(key.remaining() == 0, "a node's key is no ID");
        Slice bytes = input.getString();
        Listpack node = new Listpack(bytes);
        long live = node.nextInteger();
        long deleted = node.nextInteger();
        List<Slice> names = strings(node, node.nextInteger(), 1);
        check(node.nextInteger() == 0, "a node's names don't end");
        check(live >= 0 && live <= bytes.length(), "a node has the wrong count");
        long repeated = live * length(names) - FREE_REPETITION * bytes.length();
        if (repeated > 0) {
            input.willExpand(repeated);
        }
        long before = stream.size();
        boolean hasNames = false;
        while (node.hasNext()) {
            long flags = node.nextInteger();
            boolean shares = (flags & SHARES_NAMES) != 0;
            StreamId id = new StreamId(base.millis() + node.nextInteger(), base.sequence() + node.nextInteger());
            List<Slice> entry = shares ? withValues(node, names) : strings(node, node.nextInteger(), 2);
            check(node.nextInteger() == elementsIn(entry.size() / 2, shares), "an entry has the wrong length");
            if ((flags & DELETED) != 0) {
                deleted--;
                continue;
            }
            check(stream.size() - before < live, "a node has the wrong count");
            check(id.isAfter(stream.lastAddedId()), "entries are out of order");
            entry.forEach(ValueDecoder::element);
            check(length(entry) <= StreamValue.MAX_ENTRY_LENGTH, "an entry is too long");
            // A block shares the names of its first entry, so one more starts if that didn't have the node's.
            boolean startsBlock = stream.size() == before || (shares && !hasNames);
            int blocks = stream.blockCount();
            stream.add(id, entry, startsBlock ? 1 : 0, 0);
            hasNames = stream.blockCount() == blocks ? hasNames : shares;
        }
        check(stream.size() - before == live && deleted == 0, "a node has the wrong count");
    }

    private boolean hasSharedNames(List<Slice> entry) {
        boolean same = entry.size() == 2 * names.size();
        for (int field = 0; same && field < names.size(); field++) {
            same = Arrays.equals(names.get(field), entry.get(2 * field).toByteArray());
        }
        return same;
    }

    private static List<Slice> strings(Listpack node, long fields, int perField) {
        check(fields > 0 && fields <= Integer.MAX_VALUE, "an entry has an impossible number of fields");
        List<Slice> strings = new ArrayList<>();
        while (strings.size() < fields * perField) {
            strings.add(node.next());
        }
        return strings;
    }

    private static List<Slice> withValues(Listpack node, List<Slice> names) {
        List<Slice> entry = new ArrayList<>();
        for (Slice name : names) {
            entry.add(name);
            entry.add(node.next());
        }
        return entry;
    }

    private static long elementsIn(int fields, boolean sharesNames) {
        return sharesNames ? 3L + fields : 4 + 2L * fields;
    }

    private static long length(List<Slice> strings) {
        long length = 0;
        for (Slice string : strings) {
            length += string.length();
        }
        return length;
    }
}
