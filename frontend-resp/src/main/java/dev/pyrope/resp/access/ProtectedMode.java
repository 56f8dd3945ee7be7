package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.wire.ErrorReply;
import java.net.InetSocketAddress;

/** Keeps other machines out of a server whose default user has no password. */
final class ProtectedMode {
    private static final String DENIED =
            "DENIED Redis is running in protected mode because protected mode is enabled and no password"
                    + " is set for the default user. In this mode connections are only accepted from the loopback interface."
                    + " To let other machines in, set a password with --requirepass, or with CONFIG SET requirepass on the server's machine."
                    + " If nobody untrusted can reach the server, you may instead set protected-mode to no in the same ways.";

    private ProtectedMode() {}

    static void check(Instance instance, User defaultUser, Client client) {
        if (defaultUser.takesAnyPassword()
                && instance.settings().get(Setting.PROTECTED_MODE)
                && client.connection().remoteAddress() instanceof InetSocketAddress peer
                && !peer.getAddress().isLoopbackAddress()) {
            throw new ErrorReply(DENIED);
        }
    }
}
