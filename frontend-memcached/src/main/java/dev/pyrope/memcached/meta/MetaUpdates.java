package dev.pyrope.memcached.meta;

import dev.pyrope.memcached.item.Counting;
import dev.pyrope.memcached.item.Deleting;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.item.Outcome;
import dev.pyrope.memcached.item.Storing;
import dev.pyrope.memcached.item.Storing.Mode;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.wire.Decimal;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import org.jspecify.annotations.Nullable;

/** ms, md and ma. The q flag silences only success. */
public final class MetaUpdates {
    private static final String TOO_MANY_FLAGS = "CLIENT_ERROR options flags too long";

    private final Items items;
    private final Line line;
    private final MetaRequest request;
    private final MetaReply reply;
    private final Storing storing;
    private final Deleting deleting;
    private final Counting counting;
    private final byte[] digits = new byte[Decimal.MAX_DIGITS];

    public MetaUpdates(Items items, Line line) {
        this.items = items;
        this.line = line;
        request = new MetaRequest(items, line);
        reply = new MetaReply(items, line, request);
        storing = new Storing(items);
        deleting = new Deleting(items);
        counting = new Counting(items);
    }

    /** {@code ms key length flag...}. Once the length is known, an error has the data skipped. */
    public void set() {
        if (!request.selectKey() || line.count() < 3) {
            line.reply(Reply.BAD_FORMAT);
            return;
        }
        int length = line.dataLength(2);
        if (request.hasTooManyWords() || length < 0) {
            line.reply(request.hasTooManyWords() ? TOO_MANY_FLAGS : Reply.BAD_FORMAT);
            return;
        }
        String error = beginStoring();
        if (error != null) {
            line.skipData(length);
            line.reply(error);
        } else if (!items.fits((int) request.number('F', 0), length)) {
            line.skipData(length);
            storing.refuse(true);
            line.reply(Reply.TOO_LARGE);
        } else if (line.takeData(length)) {
            storeData(length);
        }
    }

    /** {@code md key flag...} */
    public void delete() {
        if (isRefused(true)) {
            return;
        }
        deleting.begin();
        if (request.has('C')) {
            deleting.expect(request.number('C', 0));
        }
        if (request.has('I')) {
            deleting.invalidate();
        }
        if (request.has('T')) {
            deleting.touch(request.exptime('T'));
        }
        Outcome outcome = deleting.run();
        if (!isSilent(outcome)) {
            reply.status(code(outcome));
        }
    }

    /** {@code ma key flag...} */
    public void count() {
        if (isRefused(false)) {
            return;
        }
        char mode = request.mode('I');
        counting.begin(mode == 'I' || mode == '+', request.number('D', 1)).expect(request.number('C', 0));
        if (request.has('N')) {
            counting.create(request.number('J', 0), request.initialExptime());
        }
        if (request.has('T')) {
            counting.touch(request.exptime('T'));
        }
        Outcome outcome = counting.run();
        if (outcome == Outcome.NOT_NUMERIC) {
            line.reply(Reply.NOT_NUMERIC);
        } else if (outcome != Outcome.DONE) {
            reply.status(code(outcome));
        } else if (!isSilent(outcome) || counting.wasCreated()) {
            writeCounter();
        }
    }

    /** Reads the line of md or ma, and answers it if it is bad. */
    private boolean isRefused(boolean takesAnyMode) {
        if (!request.selectKey()) {
            line.reply(Reply.BAD_FORMAT);
        } else if (request.hasTooManyWords()) {
            line.reply(TOO_MANY_FLAGS);
        } else if (request.readFlags(2) != null) {
            line.reply("CLIENT_ERROR invalid or duplicate flag");
        } else if (!takesAnyMode && "I+D-".indexOf(request.mode('I')) < 0) {
            line.reply("CLIENT_ERROR invalid mode for ma M token");
        } else if (request.hasLongOpaque()) {
            line.reply(MetaRequest.LONG_OPAQUE);
        } else {
            return false;
        }
        return true;
    }

    private @Nullable String beginStoring() {
        String error = request.readFlags(3);
        if (error != null) {
            return error;
        }
        Mode mode = storingMode();
        if (mode == null) {
            return "CLIENT_ERROR invalid mode for ms M token";
        }
        storing.begin(mode, (int) request.number('F', 0), request.exptime('T'))
                .expecting(request.number('C', 0))
                .acceptingOlder(request.has('I'))
                .withBase64Key(request.has('b'));
        return request.hasLongOpaque() ? MetaRequest.LONG_OPAQUE : null;
    }

    private @Nullable Mode storingMode() {
        return switch (request.mode('S')) {
            case 'S' -> request.has('C') ? Mode.CAS : Mode.SET;
            case 'R' -> request.has('C') ? Mode.CAS : Mode.REPLACE;
            case 'E' -> Mode.ADD;
            case 'A' -> Mode.APPEND;
            case 'P' -> Mode.PREPEND;
            default -> null;
        };
    }

    private void storeData(int length) {
        if (!line.isDataTerminated()) {
            items.count(Event.CMD_SET);
            line.reply(Reply.BAD_DATA);
            return;
        }
        Outcome outcome = storing.run(line.input(), line.dataStart(), length);
        if (isSilent(outcome)) {
            return;
        }
        Reply.text(line.output(), code(outcome));
        for (int word = request.firstFlag(); word < line.count(); word++) {
            if (request.letter(word) == 'c') {
                reply.flag('c', storing.token());
            } else {
                reply.echo(word, request.has('b'));
            }
        }
        Reply.endLine(line.output());
    }

    private void writeCounter() {
        int length = Decimal.write(digits, 0, counting.value());
        reply.hit(length);
        for (int word = request.firstFlag(); word < line.count(); word++) {
            switch (request.letter(word)) {
                case 'c' -> reply.flag('c', counting.token());
                case 't' -> reply.timeToLive(word, counting.formerExpiry(), counting.wasCreated());
                default -> reply.echo(word, request.has('b'));
            }
        }
        Reply.endLine(line.output());
        if (request.has('v')) {
            line.output().write(digits, 0, length);
            Reply.endLine(line.output());
        }
    }

    private boolean isSilent(Outcome outcome) {
        return outcome == Outcome.DONE && request.has('q');
    }

    private static String code(Outcome outcome) {
        return switch (outcome) {
            case DONE -> "HD";
            case EXISTS -> "EX";
            case NOT_FOUND -> "NF";
            case NOT_STORED, NOT_NUMERIC -> "NS";
        };
    }
}
