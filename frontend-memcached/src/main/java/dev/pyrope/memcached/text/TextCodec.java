package dev.pyrope.memcached.text;

import dev.pyrope.KeyBatch;
import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.memcached.Host;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.item.Storing.Mode;
import dev.pyrope.memcached.meta.MetaGet;
import dev.pyrope.memcached.meta.MetaUpdates;
import dev.pyrope.memcached.stats.Reports;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Codec;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;

/** Takes each line of a {@link TextRun} to its command. */
public final class TextCodec implements Codec {
    private final TextRun run;
    private final Line line;
    private final Retrievals retrievals;
    private final Updates updates;
    private final MetaGet metaGet;
    private final MetaUpdates metaUpdates;
    private final Administration administration;
    private int inputEnd;
    private int position;
    private long needed;

    public TextCodec(Items items, Settings settings, Host host, Reports reports) {
        run = new TextRun(items);
        line = new Line(run.words);
        retrievals = new Retrievals(items, line);
        updates = new Updates(items, line);
        metaGet = new MetaGet(items, line);
        metaUpdates = new MetaUpdates(items, line);
        administration = new Administration(items, line, settings, host, reports);
    }

    @Override
    public int frame(Client client, byte[] input, int from, int to, KeyBatch keys) {
        inputEnd = to;
        position = from;
        needed = 0;
        return run.frame(client.isAmongKeys, input, from, to, keys);
    }

    @Override
    public void execute(Client client, Output output) {
        line.beginRun(client, output, inputEnd);
        for (int request = 0; request < run.size(); request++) {
            Command command = run.command(request);
            line.aim(run.firstWord(request), run.wordCount(request), run.lineEnd(request));
            if (command.isRetrieval() || command == Command.MORE_KEYS) {
                retrieve(command, request);
            } else {
                perform(command);
            }
            if (position != run.end(request) || output.isFull() || client.isSkipping()) {
                return;
            }
        }
    }

    @Override
    public int position() {
        return position;
    }

    @Override
    public long needed() {
        return needed;
    }

    @Override
    public void release() {
        run.release();
    }

    private void retrieve(Command command, int request) {
        try {
            retrievals.run(command, position, run.isOpen(request), run.hasLongKey(request));
        } finally {
            position = retrievals.position();
        }
    }

    private void perform(Command command) {
        try {
            dispatch(command);
        } catch (StoreFullException full) {
            line.reply("SERVER_ERROR out of memory" + (command.form.lengthWord == 0 ? "" : " storing object"));
        } catch (StorageException failure) {
            line.reply("SERVER_ERROR " + Reply.reason(failure));
        }
        if (line.isUnfinished()) {
            needed = line.end() - position;
        } else {
            position = (int) line.end();
            line.client().skipBytes(line.skipped());
        }
    }

    private void dispatch(Command command) {
        switch (command) {
            case SET -> updates.store(Mode.SET);
            case ADD -> updates.store(Mode.ADD);
            case REPLACE -> updates.store(Mode.REPLACE);
            case APPEND -> updates.store(Mode.APPEND);
            case PREPEND -> updates.store(Mode.PREPEND);
            case CAS -> updates.store(Mode.CAS);
            case INCR -> updates.count(true);
            case DECR -> updates.count(false);
            case TOUCH -> updates.touch();
            case DELETE -> updates.delete();
            case MG -> metaGet.get();
            case ME -> metaGet.describe();
            case MS -> metaUpdates.set();
            case MD -> metaUpdates.delete();
            case MA -> metaUpdates.count();
            case MN -> line.reply("MN");
            default -> administration.run(command);
        }
    }
}
