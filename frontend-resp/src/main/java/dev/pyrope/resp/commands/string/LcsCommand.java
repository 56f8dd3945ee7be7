package dev.pyrope.resp.commands.string;

import static dev.pyrope.resp.commands.string.StringCommands.string;
import static dev.pyrope.resp.dispatch.Flag.READONLY;
import static dev.pyrope.resp.dispatch.KeyFlag.ACCESS;
import static dev.pyrope.resp.dispatch.KeyFlag.RO;

import dev.pyrope.resp.commands.key.Stored;
import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.text.Subsequence;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;

/** One LCS. It copies both strings under their locks; comparing long ones is left to a worker, which needs none. */
public final class LcsCommand {
    /** The largest table that an event loop fills itself, in some tens of microseconds. */
    private static final long MAX_CELLS_ON_LOOP = 16_384;

    private final byte[][] strings = {{}, {}};
    private boolean wantsLength;
    private boolean wantsMatches;
    private boolean wantsMatchLengths;
    private long minMatchLength;

    private LcsCommand() {}

    public static void register(CommandTable table) {
        table.add(string(
                        "lcs",
                        -3,
                        "key1 key2 [LEN] [IDX] [MINMATCHLEN length] [WITHMATCHLEN]",
                        "Finds the longest common subsequence of two values.")
                .flags(READONLY)
                .keys(1, 2, RO, ACCESS)
                .runs(call -> new LcsCommand().run(call)));
    }

    private void run(Call call) {
        Stored first = Stored.lookUp(call, 1);
        Stored second = Stored.lookUp(call, 2);
        if (first.holdsObject() || second.holdsObject()) {
            throw new ErrorReply("ERR The specified keys must contain string values");
        }
        parseOptions(call.request());
        long cells = (first.length() + 1L) * (second.length() + 1L);
        if (cells * Integer.BYTES > call.instance().maxStringLength()) { // Redis's limit, which also bounds the time
            throw new ErrorReply("ERR Insufficient memory, transient memory for LCS exceeds proto-max-bulk-len");
        }
        call.session().read(call.key(1), value -> strings[0] = value.toByteArray());
        call.session().read(call.key(2), value -> strings[1] = value.toByteArray());
        if (cells > MAX_CELLS_ON_LOOP) {
            call.replyLater(this::compare);
        } else {
            compare(call.reply());
        }
    }

    private void parseOptions(Request request) {
        int index = 3;
        while (index < request.count()) {
            switch (request.lowerCase(index++)) {
                case "len" -> wantsLength = true;
                case "idx" -> wantsMatches = true;
                case "withmatchlen" -> wantsMatchLengths = true;
                case "minmatchlen" -> minMatchLength = request.integer(Options.value(request, index++));
                default -> throw ErrorReply.syntax();
            }
        }
        if (wantsLength && wantsMatches) {
            throw new ErrorReply("ERR If you want both the length and indexes, please just use IDX.");
        }
    }

    private void compare(Reply reply) {
        Subsequence common = new Subsequence(strings[0], strings[1]);
        if (wantsMatches) {
            List<Subsequence.Match> matches = common.matches().stream()
                    .filter(match -> match.length() >= minMatchLength)
                    .toList();
            reply.map(2);
            reply.bulk("matches");
            reply.array(matches.size());
            matches.forEach(match -> write(match, reply));
            reply.entry("len", common.length());
        } else if (wantsLength) {
            reply.integer(common.length());
        } else {
            reply.bulk(common.bytes());
        }
    }

    private void write(Subsequence.Match match, Reply reply) {
        reply.array(wantsMatchLengths ? 3 : 2);
        for (long start : new long[] {match.first(), match.second()}) {
            reply.array(2);
            reply.integer(start);
            reply.integer(start + match.length() - 1);
        }
        if (wantsMatchLengths) {
            reply.integer(match.length());
        }
    }
}
