package dev.pyrope.memcached.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.StorageException;
import dev.pyrope.Value;
import dev.pyrope.Visitor;
import dev.pyrope.memcached.item.Expiry;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import java.net.URLEncoder;
import java.util.HashSet;
import java.util.Set;

/** Lists the keys. The command is repeated for each outputful, so a listing of any length takes little memory. */
final class Dumps {
    private static final int MAX_CLASS = 255;

    private final Items items;
    private final Line line;
    private final boolean isAllowed;

    Dumps(Items items, Line line, boolean isAllowed) {
        this.items = items;
        this.line = line;
        this.isAllowed = isAllowed;
    }

    /** {@code stats cachedump class limit}, where a limit of 0 is none. */
    void cacheDump() {
        if (!isAllowed) {
            line.reply("CLIENT_ERROR stats cachedump not allowed");
        } else if (line.count() < 4) {
            line.reply("CLIENT_ERROR bad command line");
        } else if (!line.readUnsigned(3, 0) || !line.readUnsigned(2, 0)) {
            line.reply(Reply.BAD_FORMAT);
        } else if (Long.compareUnsigned(line.number(), MAX_CLASS) > 0) {
            line.reply("CLIENT_ERROR Illegal slab id");
        } else {
            long slabClass = line.number();
            long limit = line.readUnsigned(3, 0) && line.number() > 0 ? line.number() : Long.MAX_VALUE;
            list(limit, (key, item) -> {
                if (line.client().dumped < limit && items.slabClassOf(key.length(), item) == slabClass) {
                    writeItem(key, item);
                }
            });
        }
    }

    /** {@code lru_crawler metadump all|hash|class,class...} */
    void metaDump() {
        boolean takesAll = line.is(2, "all") || line.is(2, "hash");
        Set<Integer> classes = new HashSet<>();
        if (!isAllowed) {
            line.reply("ERROR metadump not allowed");
        } else if (!takesAll && !readClasses(classes)) {
            line.reply("BADCLASS invalid class id");
        } else {
            list(Long.MAX_VALUE, (key, item) -> {
                if (takesAll || classes.contains(items.slabClassOf(key.length(), item))) {
                    writeMetadata(key, item);
                }
            });
        }
    }

    private boolean readClasses(Set<Integer> classes) {
        for (String id : line.text(2).split(",", -1)) {
            if (!id.matches("[1-9]\\d{0,2}") || Integer.parseInt(id) > MAX_CLASS) {
                return false;
            }
            classes.add(Integer.parseInt(id));
        }
        return true;
    }

    private void list(long limit, Visitor visitor) {
        Client client = line.client();
        if (client.dumpCursor == 0) {
            client.dumped = 0;
        }
        do {
            client.dumpCursor = scan(client, visitor);
        } while (client.dumpCursor != 0
                && client.dumped < limit
                && !line.output().isFull());
        if (client.dumpCursor == 0 || client.dumped >= limit) {
            client.dumpCursor = 0;
            line.reply("END");
        } else {
            line.repeat();
        }
    }

    private long scan(Client client, Visitor visitor) {
        try {
            return items.scan(client.dumpCursor, visitor);
        } catch (StorageException failure) {
            client.dumpCursor = 0;
            throw failure;
        }
    }

    private void writeItem(Slice key, Value item) {
        String name = name(key);
        int prefix = Item.prefix(item);
        if (!Item.hasBase64Key(prefix) && name.chars().allMatch(character -> character > ' ')) {
            line.client().dumped++;
            line.reply("ITEM " + name + " [" + Item.dataLength(item, prefix) + " b; "
                    + Expiry.second(item.expiresAt(), 0) + " s]");
        }
    }

    private void writeMetadata(Slice key, Value item) {
        int prefix = Item.prefix(item);
        String name = URLEncoder.encode(name(key), ISO_8859_1).replace("+", "%20");
        Reply.text(
                line.output(),
                "key=" + name
                        + " exp=" + Expiry.second(item.expiresAt(), -1)
                        + " la=" + (items.now() / 1000 - Item.idleSeconds(prefix, items.now()))
                        + " " + items.describe(key.length(), item) + "\n");
    }

    private static String name(Slice key) {
        return new String(key.array(), key.offset(), key.length(), ISO_8859_1);
    }
}
