package dev.pyrope.memcached.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Passwords;
import java.util.List;

/** SASL's PLAIN mechanism (RFC 4616). The message is an identity to act as, a user and a password, parted by NULs. */
final class SaslPlain {
    private static final String NAME = "PLAIN";
    private static final int MAX_MESSAGE = 16 << 10;

    private final Items items;
    private final Packet packet;
    private final List<Credential> credentials;

    SaslPlain(Items items, Packet packet, List<Credential> credentials) {
        this.items = items;
        this.packet = packet;
        this.credentials = credentials;
    }

    /** Returns false if the command has to wait for its data. */
    boolean run(Client client, boolean hasData) {
        if (credentials.isEmpty()) {
            packet.fail(Status.UNKNOWN_COMMAND);
        } else if (packet.opcode() == Opcode.SASL_MECHANISMS) {
            packet.respond(Packet.SUCCESS, "", NAME);
        } else if (packet.dataLength() > MAX_MESSAGE) {
            conclude(client, false);
        } else if (hasData) {
            exchange(client);
        } else {
            return false;
        }
        return true;
    }

    private void exchange(Client client) {
        boolean starts = packet.opcode() == Opcode.SASL_START;
        boolean isInTurn = starts ? packet.keyText().equalsIgnoreCase(NAME) : client.isAuthenticating;
        if (starts && isInTurn && packet.dataLength() == 0) {
            client.isAuthenticated = false;
            client.isAuthenticating = true;
            packet.fail(Status.LOGIN_CONTINUES);
        } else {
            conclude(client, isInTurn && isKnown());
        }
    }

    /** All users have the same rights, so the identity to act as is ignored. Clients fill it in various ways. */
    private boolean isKnown() {
        String message = new String(packet.input(), packet.dataStart(), (int) packet.dataLength(), ISO_8859_1);
        String[] parts = message.split("\0", -1);
        return parts.length == 3 && Passwords.match(credentials, parts[1], parts[2]);
    }

    private void conclude(Client client, boolean succeeds) {
        client.isAuthenticated = succeeds;
        client.isAuthenticating = false;
        items.count(Event.AUTH_CMDS);
        if (succeeds) {
            packet.respond(Packet.SUCCESS, "", "Authenticated");
        } else {
            items.count(Event.AUTH_ERRORS);
            packet.fail(Status.DENIED);
        }
    }
}
