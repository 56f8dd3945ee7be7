package dev.pyrope.resp.commands.client;

import dev.pyrope.net.Connection;
import dev.pyrope.resp.access.Users;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Multi;
import dev.pyrope.resp.push.Mailbox;
import dev.pyrope.resp.push.Subscriber;
import dev.pyrope.resp.push.Subscription;
import dev.pyrope.resp.push.Tracker;
import dev.pyrope.resp.push.Tracker.Choice;
import dev.pyrope.resp.wire.Request;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** A client's line in CLIENT LIST. Buffers belong to the loop and not to a client, so the sizes of those are 0. */
final class ClientLine {
    private ClientLine() {}

    /** The line of the call's own client, without its ending. */
    static String ofCaller(Call call) {
        StringBuilder line = new StringBuilder();
        append(call, call.client(), line);
        return line.substring(0, line.length() - 1);
    }

    static void append(Call call, Client client, StringBuilder lines) {
        long now = System.currentTimeMillis();
        Connection connection = client.connection();
        Multi multi = client.multi();
        Mailbox mailbox = Mailbox.find(client);
        Command last = client.lastCommand(call.instance().table());
        boolean isCaller = client.id() == call.client().id();
        long input = Math.max(connection.pendingInput(), isCaller ? wireLength(call.request()) : 0);
        long arguments = isCaller ? call.request().totalLength() : 0;
        long output = mailbox == null ? connection.pendingOutput() : mailbox.unsentBytes();
        long queued = multi == null ? 0 : multi.footprint();
        lines.append("id=" + client.id())
                .append(" addr=" + Addresses.format(connection.remoteAddress()))
                .append(" laddr=" + Addresses.format(connection.localAddress()))
                .append(" fd=-1 name=" + client.name())
                .append(" age=" + (now - client.connectedAt()) / 1000)
                .append(" idle=" + (now - client.activeAt()) / 1000)
                .append(" flags=" + flags(client, mailbox))
                .append(" db=" + client.database())
                .append(" sub=" + subscriptions(client, Subscription.CHANNEL))
                .append(" psub=" + subscriptions(client, Subscription.PATTERN))
                .append(" ssub=" + subscriptions(client, Subscription.SHARD_CHANNEL))
                .append(" multi=" + (multi == null ? -1 : multi.size()))
                .append(" qbuf=" + input)
                .append(" qbuf-free=0 argv-mem=" + arguments)
                .append(" multi-mem=" + queued)
                .append(" rbs=0 rbp=0 obl=0 oll=" + (mailbox == null ? 0 : mailbox.waitingMessages()))
                .append(" omem=" + output)
                .append(" tot-mem=" + (input + queued + output))
                .append(" events=" + (output > 0 ? "rw" : "r"))
                .append(" cmd=" + (last == null ? "NULL" : last.name()))
                .append(" user=" + Users.of(call.instance()).userOf(client).name())
                .append(" redir=" + TrackingCommands.redirect(TrackingCommands.choice(client)))
                .append(" resp=" + client.version())
                .append(Library.fields(client))
                .append('\n');
    }

    private static String flags(Client client, @Nullable Mailbox mailbox) {
        Tracker tracker = Tracker.find(client);
        Choice tracking = TrackingCommands.choice(client);
        String flags = (Monitor.is(client) ? "O" : "")
                + (Subscriber.is(client) ? "P" : "")
                + (client.multi() != null ? "x" : "")
                + (client.isBlocked() ? "b" : "")
                + (tracking != null ? "t" : "")
                + (tracker != null && tracker.isRedirectBroken() ? "R" : "")
                + (tracking != null && tracking.mode() == Tracker.Mode.BROADCAST ? "B" : "")
                + (client.connection().localAddress() instanceof InetSocketAddress ? "" : "U")
                + (mailbox != null && mailbox.isSpared() ? "e" : "");
        return flags.isEmpty() ? "N" : flags;
    }

    private static int subscriptions(Client client, Subscription kind) {
        Subscriber subscriber = Subscriber.find(client);
        return subscriber == null ? 0 : subscriber.count(kind);
    }

    /** The bytes of the running request as an array of strings. They are input too, in a buffer that the loop has lent. */
    private static long wireLength(Request request) {
        long length = headerLength(request.count());
        for (int index = 0; index < request.count(); index++) {
            length += headerLength(request.length(index)) + request.length(index) + 2L;
        }
        return length;
    }

    private static int headerLength(int number) {
        return 1 + Integer.toString(number).length() + 2;
    }
}
