package dev.pyrope.resp;

import java.io.IOException;
import java.util.List;

/** A blocking command on a connection of its own to each server. Other commands may then serve it. */
final class Waiter {
    private final ClientPair connection;
    private final String[] command;
    private final String ourId;
    private final String theirId;

    /** Returns once each server has answered the command or made it wait. */
    Waiter(ClientPair connection, String[] command, ClientPair observer) throws IOException {
        this.connection = connection;
        this.command = command;
        ourId = connection.ours.ask("CLIENT", "ID").text();
        theirId = connection.theirs.ask("CLIENT", "ID").text();
        connection.send(List.<String[]>of(command));
        awaitSettled(connection.ours, ourId, observer.ours);
        awaitSettled(connection.theirs, theirId, observer.theirs);
    }

    /** Ends the wait, if nothing else has, and compares the replies. */
    void finish(ClientPair observer) throws IOException {
        observer.ours.ask("CLIENT", "UNBLOCK", ourId);
        observer.theirs.ask("CLIENT", "UNBLOCK", theirId);
        connection.receive(command);
    }

    private static void awaitSettled(RespClient client, String id, RespClient observer) throws IOException {
        while (!client.hasReply()
                && !observer.ask("CLIENT", "LIST", "ID", id).text().contains(" flags=b")) {
            Thread.onSpinWait();
        }
    }
}
