package dev.pyrope.resp.commands.client;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.PerClient;
import dev.pyrope.resp.push.Mailbox;
import dev.pyrope.resp.wire.ErrorReply;

/** A client that has sent MONITOR. It is kept away from the data, whose commands would echo among their replies. */
final class Monitor implements PerClient.State, Interceptor {
    private static final PerClient<Monitor> SLOT = new PerClient<>(Monitor::new);

    private final Client client;
    private final Mailbox mailbox;
    private final MonitorFeed feed;
    private volatile boolean on;

    private Monitor(Instance instance, Client client) {
        this.client = client;
        mailbox = Mailbox.of(instance, client);
        feed = MonitorFeed.of(instance);
    }

    static boolean is(Client client) {
        Monitor monitor = SLOT.find(client);
        return monitor != null && monitor.on;
    }

    /** The command. As in Redis, a client that monitors already gets no reply. */
    static void start(Call call) {
        if (call.inExec()) {
            throw new ErrorReply("ERR MONITOR isn't allowed for DENY BLOCKING client");
        }
        Monitor monitor = SLOT.of(call);
        if (!monitor.on) {
            monitor.on = true;
            monitor.mailbox.listen(true);
            monitor.client.interceptors().add(monitor);
            monitor.feed.add(monitor.mailbox);
            call.reply().ok();
        }
    }

    @Override
    public void admit(Call call, Command command) {
        if (Flag.haveEffects(command.flags(call)) || command.flags().contains(Flag.READONLY)) {
            throw new ErrorReply("ERR Replica can't interact with the keyspace");
        }
    }

    @Override
    public void onReset() {
        if (on) {
            on = false;
            feed.remove(mailbox);
            client.interceptors().remove(this);
            mailbox.listen(false);
        }
    }

    @Override
    public void onDisconnect() {
        onReset();
    }
}
