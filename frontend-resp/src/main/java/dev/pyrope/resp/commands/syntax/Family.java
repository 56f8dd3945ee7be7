package dev.pyrope.resp.commands.syntax;

import dev.pyrope.WrongTypeException;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.objects.HashValue;
import dev.pyrope.objects.ListValue;
import dev.pyrope.objects.SetValue;
import dev.pyrope.objects.SortedSetValue;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Event;
import dev.pyrope.resp.push.Tracking;
import java.util.function.Consumer;
import java.util.function.ToIntFunction;

/**
 * The steps that the commands on one kind of collection share. Each works on the key at an index of the request, and
 * counts and announces as Redis does. An absent key is shown as an empty collection.
 *
 * @param <V> the collection's interface
 */
public final class Family<V> {
    public static final Family<ListValue> LISTS = new Family<>(CollectionType.LIST, Event.LIST, ListValue::size);
    public static final Family<HashValue> HASHES = new Family<>(CollectionType.HASH, Event.HASH, HashValue::size);
    public static final Family<SetValue> SETS = new Family<>(CollectionType.SET, Event.SET, SetValue::size);
    public static final Family<SortedSetValue> SORTED_SETS =
            new Family<>(CollectionType.SORTED_SET, Event.ZSET, SortedSetValue::size);

    private final CollectionType<V> type;
    private final Event kind;
    private final ToIntFunction<V> size;

    private Family(CollectionType<V> type, Event kind, ToIntFunction<V> size) {
        this.type = type;
        this.kind = kind;
        this.size = size;
    }

    /** Counts as a hit or a miss, even if the key's type is wrong or the reader refuses the request. */
    public void read(Call call, int index, Consumer<V> reader) {
        try {
            type.read(call.session(), call.key(index), collection -> {
                call.countLookup(!isEmpty(collection));
                if (kind == Event.HASH) {
                    Tracking.followFields(call, index, (HashValue) collection);
                }
                reader.accept(collection);
            });
        } catch (WrongTypeException otherType) {
            call.countLookup(true);
            throw otherType;
        }
    }

    /** Runs a change that may add, and announces it if it did anything. */
    public void update(Call call, int index, String event, Consumer<V> updater) {
        if (type.update(call.session(), call.key(index), updater)) {
            call.announce(kind, event, index);
        }
    }

    /** Like {@link #update}, for a change that works in a full store. Returns how many elements it removed. */
    public int shrink(Call call, int index, String event, Consumer<V> remover) {
        int[] sizes = new int[2];
        boolean changed = type.shrink(call.session(), call.key(index), collection -> {
            sizes[0] = size.applyAsInt(collection);
            remover.accept(collection);
            sizes[1] = size.applyAsInt(collection);
        });
        if (changed) {
            call.announce(kind, event, index);
        }
        if (changed && sizes[1] == 0) {
            call.announce(Event.GENERIC, "del", index);
        }
        return sizes[0] - sizes[1];
    }

    /** Replaces the key with a command's result, or deletes it if that is empty, and replies with the size. */
    public void store(Call call, int index, String event, V result) {
        int elements = size.applyAsInt(result);
        if (elements > 0) {
            type.upsert(call.session(), call.key(index), result);
            call.announce(kind, event, index);
        } else if (call.session().delete(call.key(index))) {
            call.announce(Event.GENERIC, "del", index);
        }
        call.reply().integer(elements);
    }

    boolean isEmpty(V collection) {
        return size.applyAsInt(collection) == 0;
    }
}
