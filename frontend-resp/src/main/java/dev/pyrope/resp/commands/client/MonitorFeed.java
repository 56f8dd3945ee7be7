package dev.pyrope.resp.commands.client;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.net.Output;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.Interceptor;
import dev.pyrope.resp.dispatch.PerServer;
import dev.pyrope.resp.push.Mailbox;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.Request;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.IntPredicate;

/**
 * Shows each {@link Monitor} the commands that have run, but for administrative ones:
 *
 * <pre>
 * +1700000000.000042 [0 127.0.0.1:50000] "set" "key" "two\nlines"
 * </pre>
 */
final class MonitorFeed implements Interceptor {
    private static final PerServer<MonitorFeed> SLOT = new PerServer<>(MonitorFeed::new);
    private static final String ESCAPED = "\\\"\n\r\t\007\b";
    private static final String ESCAPES = "\\\"nrtab";

    private final Instance instance;
    private final List<Mailbox> monitors = new CopyOnWriteArrayList<>();

    private MonitorFeed(Instance instance) {
        this.instance = instance;
    }

    static MonitorFeed of(Instance instance) {
        return SLOT.of(instance);
    }

    synchronized void add(Mailbox monitor) {
        monitors.add(monitor);
        instance.hooks().interceptors().add(this);
    }

    synchronized void remove(Mailbox monitor) {
        monitors.remove(monitor);
        if (monitors.isEmpty()) {
            instance.hooks().interceptors().remove(this);
        }
    }

    /** A script is shown ahead of the commands that it calls. */
    @Override
    public void before(Call call, Command command) {
        if (command.isScript() && command.flags().contains(Flag.SKIP_MONITOR)) {
            show(call, command);
        }
    }

    @Override
    public void after(Call call, Command command) {
        if (!call.isRetry()
                && !command.flags().contains(Flag.ADMIN)
                && !command.flags().contains(Flag.SKIP_MONITOR)) {
            show(call, command);
        }
    }

    private void show(Call call, Command command) {
        try {
            Mailbox.postLine(monitors, output -> write(call, command, output));
        } catch (OutOfMemoryError exhausted) { // the command has run, and its client is not to blame
            monitors.forEach(monitor -> monitor.disconnect("the Java heap has no room for a line of MONITOR"));
        }
    }

    private static void write(Call call, Command command, Output output) {
        Instant now = Instant.now();
        String micros = Integer.toString(1_000_000 + now.getNano() / 1000).substring(1);
        String head = "+" + now.getEpochSecond() + "." + micros + " ["
                + call.client().database() + " " + (call.origin() == null ? origin(call.client()) : "lua") + "]";
        output.write(head.getBytes(ISO_8859_1));
        Request request = call.request();
        IntPredicate isSecret = Redaction.of(command, request);
        for (int index = 0; index < request.count(); index++) {
            quote(isSecret.test(index) ? Slice.of(Redaction.MASK) : request.slice(index, new Slice()), output);
        }
        output.write((byte) '\r');
        output.write((byte) '\n');
    }

    private static String origin(Client client) {
        SocketAddress address = client.connection().remoteAddress();
        return address instanceof InetSocketAddress
                ? Addresses.format(address)
                : "unix:" + Utf8.encode(address.toString());
    }

    private static void quote(Slice argument, Output output) {
        output.write((byte) ' ');
        output.write((byte) '"');
        for (int at = argument.offset(); at < argument.offset() + argument.length(); at++) {
            int letter = argument.array()[at] & 0xff;
            int escape = ESCAPED.indexOf(letter);
            if (escape >= 0) {
                output.write((byte) '\\');
                output.write((byte) ESCAPES.charAt(escape));
            } else if (letter >= ' ' && letter <= '~') {
                output.write((byte) letter);
            } else {
                output.write((byte) '\\');
                output.write((byte) 'x');
                output.write((byte) Character.forDigit(letter >> 4, 16));
                output.write((byte) Character.forDigit(letter & 15, 16));
            }
        }
        output.write((byte) '"');
    }
}
