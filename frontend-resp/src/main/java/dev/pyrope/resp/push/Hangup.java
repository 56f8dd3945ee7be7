package dev.pyrope.resp.push;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Instance;

/** Closes clients. They leave the server's lists and their channels at once, although their connections close a moment later. */
public final class Hangup {
    private Hangup() {}

    /** From any thread. The client whose command this thread is running gets its reply first. */
    public static void on(Instance instance, Client client) {
        instance.forget(client);
        stopPushes(instance, client);
        Call running = instance.running();
        if (running != null && running.client().id() == client.id()) {
            running.closeAfterReply();
        } else {
            client.connection().close();
        }
    }

    public static void stopPushes(Instance instance, Client client) {
        Mailbox.of(instance, client).close();
        Subscriber subscriber = Subscriber.find(client);
        if (subscriber != null) {
            subscriber.onDisconnect();
        }
    }
}
