package dev.pyrope.resp.modules;

import dev.pyrope.StorageException;
import dev.pyrope.StoreFullException;
import dev.pyrope.WrongTypeException;
import dev.pyrope.extension.CommandException;
import dev.pyrope.extension.Invocation;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Keys;
import dev.pyrope.resp.dispatch.Local;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.ErrorReply;
import java.lang.System.Logger.Level;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;

/** Runs a module's action, and makes sure of one whole reply, whatever that does. */
final class ModuleCommand {
    private static final System.Logger LOG = System.getLogger(ModuleCommand.class.getName());
    private static final Local<Keys> KEYS = new Local<>(call -> new Keys());

    private final Command row;
    private final boolean locks;
    private final Consumer<Invocation> action;

    /** Only the first bug is a warning, so that a client can't fill the log. */
    private final AtomicBoolean hasFailed = new AtomicBoolean();

    ModuleCommand(Command.Builder builder, boolean locks, Consumer<Invocation> action) {
        this.locks = locks;
        this.action = action;
        row = builder.runs(this::run);
    }

    Command row() {
        return row;
    }

    private void run(Call call) {
        if (!locks && call.moveToWorker()) {
            return;
        }
        Loan loan = new Loan();
        CountedReply reply = new CountedReply(loan, call.reply());
        DeclaredKeys keys = new DeclaredKeys(row, call.request(), row.findKeys(call.request(), call.local(KEYS)));
        try {
            action.accept(new ModuleCall(loan, call.request(), new NarrowSession(loan, call.session(), keys), reply));
            reply.checkWhole();
        } catch (CommandException refusal) {
            throw new ErrorReply(Utf8.encode(String.valueOf(refusal.getMessage())));
        } catch (ErrorReply | WrongTypeException | StoreFullException | StorageException | OutOfMemoryError usual) {
            throw usual;
        } catch (Throwable bug) {
            LOG.log(
                    hasFailed.getAndSet(true) ? Level.DEBUG : Level.WARNING,
                    "The command " + row.name() + " failed",
                    bug);
            throw new ErrorReply(Utf8.encode("ERR '" + row.name() + "' failed with " + bug));
        } finally {
            loan.end();
        }
    }
}
