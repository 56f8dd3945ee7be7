package dev.pyrope.memcached.text;

import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.memcached.item.Item;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.item.Touching;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;
import org.jspecify.annotations.Nullable;

/** get, gets, gat and gats. One can stop before any key, and the {@link Client} remembers enough to go on from there. */
final class Retrievals {
    private final Items items;
    private final Line line;
    private final ValueWriter writer;
    private final Touching touching;
    private int position;

    Retrievals(Items items, Line line) {
        this.items = items;
        this.line = line;
        writer = new ValueWriter(items.key(), line);
        touching = new Touching(items, writer);
    }

    /**
     * Answers the keys that were framed.
     *
     * @param isOpen whether the line has more
     */
    void run(Command command, int start, boolean isOpen, boolean hasLongKey) {
        position = start;
        String refusal = command == Command.MORE_KEYS ? null : begin(command, hasLongKey);
        if (refusal != null) {
            end(refusal, isOpen);
            return;
        }
        try {
            int next = answer(command.form.keyWord);
            if (next < line.count() && line.length(next) <= Item.MAX_KEY_LENGTH) {
                position = line.start(next);
            } else if (hasLongKey) {
                end(Reply.BAD_FORMAT, isOpen);
            } else if (isOpen) {
                position = (int) line.end();
            } else {
                end("END", false);
            }
        } catch (StoreFullException full) {
            end("SERVER_ERROR out of memory", isOpen);
        } catch (StorageException failure) {
            end("SERVER_ERROR " + Reply.reason(failure), isOpen);
        }
    }

    /** The first byte that is not dealt with, also after an exception. */
    int position() {
        return position;
    }

    /** Returns why the command is refused, or null. */
    private @Nullable String begin(Command command, boolean hasLongKey) {
        Client client = line.client();
        client.wantsCas = command == Command.GETS || command == Command.GATS;
        client.touches = command.form == Command.Form.TIME_AND_KEYS;
        if (client.touches) {
            if (line.count() < 2 || !line.readSigned(1, 0)) {
                return Reply.BAD_EXPTIME;
            }
            client.exptime = line.lowBits();
        }
        client.isAmongKeys = true;
        return hasLongKey ? Reply.BAD_FORMAT : null;
    }

    /** Returns the word at which it stopped, for a full output or a long key. */
    private int answer(int firstKey) {
        Client client = line.client();
        Output output = line.output();
        byte[] input = line.input();
        int word = firstKey;
        for (; word < line.count() && !output.isFull(); word++) {
            int length = line.length(word);
            if (length > Item.MAX_KEY_LENGTH) {
                break;
            }
            position = line.start(word);
            items.select(input, position, length);
            if (client.touches) {
                touching.run(client.exptime);
            } else {
                items.get(writer);
            }
        }
        return word;
    }

    private void end(String lastLine, boolean isOpen) {
        line.reply(lastLine);
        line.client().isAmongKeys = false;
        if (isOpen) {
            line.client().skipLine();
        }
        position = (int) line.end();
    }
}
