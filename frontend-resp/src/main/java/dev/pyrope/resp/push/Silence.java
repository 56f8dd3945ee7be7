package dev.pyrope.resp.push;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.Multi;
import dev.pyrope.resp.dispatch.PerClient;

/** CLIENT REPLY: drops a client's replies, and none of its pushes. Used only by the client's own commands. */
public final class Silence implements PerClient.State, Interceptor {
    private static final PerClient<Silence> SLOT = new PerClient<>((instance, client) -> new Silence(client));

    private final Client client;
    private boolean off;
    private boolean skipsThis;
    private boolean skipsNext;

    private Silence(Client client) {
        this.client = client;
    }

    public static void on(Call call) {
        Silence silence = SLOT.find(call.client());
        if (silence != null) {
            silence.onReset();
            silence.skipsThis = false;
        }
    }

    /** Drops this reply and all later ones. */
    public static void off(Call call) {
        begin(call).off = true;
    }

    /** Drops this reply and the next. */
    public static void skip(Call call) {
        Silence silence = begin(call);
        silence.skipsNext = !silence.off;
    }

    /** Whether what is written from the start of the call's request on might not be sent. */
    static boolean mayDropReply(Call call) {
        Silence silence = SLOT.find(call.client());
        Multi multi = call.client().multi();
        return (silence != null && (silence.off || silence.skipsThis))
                || isSwitch(call.command())
                || (call.command().isExec() && multi != null && multi.holds(Silence::isSwitch));
    }

    @Override
    public void finish(Call call) {
        if (off || skipsThis) {
            call.dropReply();
        }
        skipsThis = false;
        if (!off && !skipsNext) {
            client.interceptors().remove(this);
        }
    }

    @Override
    public void onReset() {
        off = false;
        skipsNext = false;
    }

    private static boolean isSwitch(Command command) {
        return command.name().equals("client|reply");
    }

    /** The interceptor does not see the request that installs it, so the turn to the next request is made here. */
    private static Silence begin(Call call) {
        Silence silence = SLOT.of(call);
        call.client().interceptors().add(silence);
        call.dropReply();
        call.afterwards(() -> {
            silence.skipsThis = silence.skipsNext;
            silence.skipsNext = false;
        });
        return silence;
    }
}
