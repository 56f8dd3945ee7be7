package dev.pyrope.memcached.binary;

import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.stats.Reports;
import dev.pyrope.memcached.wire.Client;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The binary commands that name no item. */
final class ServerCommands {
    private final Items items;
    private final Packet packet;
    private final Settings settings;
    private final Reports reports;
    private final SaslPlain sasl;

    ServerCommands(Items items, Packet packet, Settings settings, Reports reports) {
        this.items = items;
        this.packet = packet;
        this.settings = settings;
        this.reports = reports;
        sasl = new SaslPlain(items, packet, settings.credentials());
    }

    /** Returns false if the command has to wait for its data. */
    boolean run(Client client, boolean hasData) {
        switch (packet.opcode()) {
            case NOOP -> packet.succeed(0);
            case VERSION -> packet.respond(Packet.SUCCESS, "", Reports.VERSION);
            case FLUSH -> flush();
            case STAT -> stat();
            case QUIT -> {
                packet.succeed(0);
                client.closeAfterReply();
            }
            case SASL_MECHANISMS, SASL_START, SASL_STEP -> {
                return sasl.run(client, hasData);
            }
            default -> packet.fail(Status.UNKNOWN_COMMAND);
        }
        return true;
    }

    private void flush() {
        if (settings.flushEnabled()) {
            items.flush(packet.extrasLength() == 0 ? 0 : packet.unsignedExtra(0));
            items.count(Event.CMD_FLUSH);
            packet.succeed(0);
        } else {
            packet.fail(Status.DENIED);
        }
    }

    /** A response for each figure, and an empty one. */
    private void stat() {
        Map<String, Object> group = group(packet.keyText());
        if (group == null) {
            packet.fail(Status.NOT_FOUND);
        } else {
            group.forEach((name, value) -> packet.respond(Packet.SUCCESS, name, value.toString()));
            packet.succeed(0);
        }
    }

    private @Nullable Map<String, Object> group(String name) {
        return switch (name) {
            case "reset" -> {
                reports.reset();
                yield Map.of();
            }
            case "detail on", "detail off" -> {
                reports.prefixes().enable(name.equals("detail on"));
                yield Map.of();
            }
            case "detail dump" -> Map.of("detailed", reports.prefixes().dump());
            default -> reports.group(name, items.now());
        };
    }
}
