package dev.pyrope.resp.commands.admin;

import static dev.pyrope.resp.dispatch.Command.command;
import static dev.pyrope.resp.dispatch.Flag.ADMIN;
import static dev.pyrope.resp.dispatch.Flag.ALLOW_BUSY;
import static dev.pyrope.resp.dispatch.Flag.FAST;
import static dev.pyrope.resp.dispatch.Flag.LOADING;
import static dev.pyrope.resp.dispatch.Flag.NOSCRIPT;
import static dev.pyrope.resp.dispatch.Flag.NO_ASYNC_LOADING;
import static dev.pyrope.resp.dispatch.Flag.NO_MULTI;
import static dev.pyrope.resp.dispatch.Flag.STALE;

import dev.pyrope.resp.Host;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Category;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Failures;
import dev.pyrope.resp.storage.Persistence;
import dev.pyrope.resp.storage.Persistence.Ending;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.HashSet;
import java.util.Set;

/** Commands that put the data on disk, and SHUTDOWN, which may. One that waits for the disk holds up only its client. */
public final class PersistenceCommands {
    private static final Set<String> SHUTDOWN_OPTIONS = Set.of("nosave", "save", "now", "force", "abort");

    private final Persistence persistence;
    private final Host host;

    public PersistenceCommands(Persistence persistence, Host host) {
        this.persistence = persistence;
        this.host = host;
    }

    public void register(CommandTable table) {
        table.add(command("save", 1, "", "Takes a checkpoint, and waits for it.")
                .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING, NO_MULTI)
                .runs(this::save));
        table.add(command("bgsave", -1, "[SCHEDULE]", "Starts a checkpoint.")
                .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING)
                .runs(this::saveInBackground));
        table.add(command("bgrewriteaof", 1, "", "Starts a checkpoint, which shortens the operation log.")
                .flags(ADMIN, NOSCRIPT, NO_ASYNC_LOADING)
                .runs(this::rewriteInBackground));
        table.add(command("lastsave", 1, "", "Returns the second since 1970 of the last checkpoint.")
                .flags(LOADING, STALE, FAST)
                .categories(Category.ADMIN, Category.DANGEROUS)
                .tips("nondeterministic_output")
                .runs(call -> call.reply().integer(persistence.lastSave().getEpochSecond())));
        table.add(command("commitaof", 1, "", "Waits until every write so far would survive a crash.")
                .flags(ADMIN, NOSCRIPT, NO_MULTI)
                .runs(PersistenceCommands::commit));
        table.add(command("shutdown", -1, "[NOSAVE|SAVE] [NOW] [FORCE] [ABORT]", "Stops the server.")
                .flags(ADMIN, NOSCRIPT, LOADING, STALE, NO_MULTI, ALLOW_BUSY)
                .runs(this::shutDown));
    }

    private void save(Call call) {
        requireNoBackgroundSave();
        call.replyWhenKnown(persistence.save().handle((saved, failure) -> reply -> {
            if (failure == null) {
                reply.ok();
            } else {
                reply.error("ERR " + Failures.reason(failure));
            }
        }));
    }

    private void saveInBackground(Call call) {
        Request request = call.request();
        boolean maySchedule = request.count() == 2 && request.is(1, "schedule");
        if (request.count() > 1 && !maySchedule) {
            throw ErrorReply.syntax();
        }
        requireNoBackgroundSave();
        boolean waits = call.inExec() || persistence.rewrites().isUnderWay();
        if (waits && !maySchedule && !call.inExec()) {
            throw new ErrorReply("ERR Another child process is active (AOF?): can't BGSAVE right now."
                    + " Use BGSAVE SCHEDULE in order to schedule a BGSAVE whenever possible.");
        }
        persistence.saveInBackground();
        call.reply().status("Background saving " + (waits ? "scheduled" : "started"));
    }

    private void rewriteInBackground(Call call) {
        if (persistence.rewrites().isUnderWay()) {
            throw new ErrorReply("ERR Background append only file rewriting already in progress");
        }
        boolean waits = call.inExec() || persistence.isSavingInBackground();
        persistence.rewriteInBackground();
        call.reply().status("Background append only file rewriting " + (waits ? "scheduled" : "started"));
    }

    private void requireNoBackgroundSave() {
        if (persistence.isSavingInBackground()) {
            throw new ErrorReply("ERR Background save already in progress");
        }
    }

    private static void commit(Call call) {
        call.replyWhenKnown(call.instance().store().syncAsync().handle((synced, failure) -> reply -> {
            if (failure == null) {
                reply.status("AOF file committed");
            } else {
                reply.error(Failures.unwritable(failure));
            }
        }));
    }

    /** Saves while the server still serves, so that it can go on if that fails. Success has no reply. */
    private void shutDown(Call call) {
        Set<String> options = shutdownOptions(call.request());
        String busy = call.busyError();
        if (busy != null && !options.contains("nosave")) {
            throw new ErrorReply(busy);
        }
        Ending ending =
                options.contains("save") ? Ending.SAVE : options.contains("nosave") ? Ending.NO_SAVE : Ending.USUAL;
        boolean saves = ending == Ending.SAVE || (ending == Ending.USUAL && persistence.hasSaveRules());
        if (!saves || options.contains("force")) {
            call.closeAfterReply();
            stop(ending);
            return;
        }
        Client client = call.client();
        call.replyWhenKnown(persistence.save().handle((saved, failure) -> reply -> {
            if (failure == null) {
                client.closeAfterReply();
                stop(ending);
            } else {
                reply.error("ERR Errors trying to SHUTDOWN. Check logs.");
            }
        }));
    }

    private void stop(Ending ending) {
        persistence.endWith(ending);
        host.shutdown();
    }

    private static Set<String> shutdownOptions(Request request) {
        Set<String> options = new HashSet<>();
        for (int index = 1; index < request.count(); index++) {
            options.add(request.lowerCase(index));
        }
        if (!SHUTDOWN_OPTIONS.containsAll(options)
                || (options.contains("abort") && options.size() > 1)
                || (options.contains("save") && options.contains("nosave"))) {
            throw ErrorReply.syntax();
        }
        if (options.contains("abort")) {
            throw new ErrorReply("ERR No shutdown in progress.");
        }
        return options;
    }
}
