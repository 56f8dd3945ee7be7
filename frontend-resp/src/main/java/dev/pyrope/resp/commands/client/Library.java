package dev.pyrope.resp.commands.client;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.PerClient;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;

/** What a client has said of itself with CLIENT SETINFO. RESET keeps it. Other threads see recent values. */
final class Library implements PerClient.State {
    private static final PerClient<Library> SLOT = new PerClient<>((instance, client) -> new Library());

    private String name = "";
    private String version = "";

    private Library() {}

    /** The command. */
    static void set(Call call) {
        Request request = call.request();
        boolean isName = request.is(2, "lib-name");
        if (!isName && !request.is(2, "lib-ver")) {
            throw new ErrorReply("ERR Unrecognized option '" + request.excerpt(2) + "'");
        }
        String value = ClientCommands.word(request, 3, request.text(2));
        if (isName) {
            SLOT.of(call).name = value;
        } else {
            SLOT.of(call).version = value;
        }
        call.reply().ok();
    }

    /** The end of the client's line in CLIENT LIST. One that has said nothing keeps the line of Redis 7.0. */
    static String fields(Client client) {
        Library library = SLOT.find(client);
        return library == null ? "" : " lib-name=" + library.name + " lib-ver=" + library.version;
    }
}
