package dev.pyrope.resp;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Flag;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.dispatch.KeyFlag;
import dev.pyrope.resp.dispatch.Nested;
import dev.pyrope.resp.dispatch.Scope;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;

/**
 * Scripts without a language. Each argument of RUN is a command, with commas between its words, or else one of the
 * directions in {@link #follow}. The reply is the array of the commands' replies.
 */
final class ToyScripts implements Addon {
    private final Semaphore spinning = new Semaphore(0);
    private volatile boolean isReleased;

    @Override
    public void register(Instance instance) {
        CommandTable table = instance.table();
        table.add(Command.command("run", -1, "step... [DECLARE key]", "Runs a script.")
                .keyAfter("declare", 1, KeyFlag.RW)
                .flags(Flag.NOSCRIPT, Flag.SKIP_MONITOR, Flag.MAY_REPLICATE)
                .flagsBy(ToyScripts::flags)
                .scope(Scope.SCRIPT)
                .runs(call -> run(call, Nested.Origin.SCRIPT, 1)));
        table.add(Command.command("proc", -2, "key step...", "Runs a procedure that locks one key.")
                .flags(Flag.WRITE)
                .key(1, KeyFlag.RW)
                .scope(Scope.STEPS)
                .runs(call -> run(call, Nested.Origin.PROCEDURE, 2)));
        table.add(Command.command("kill", 1, "", "Stops the script.")
                .flags(Flag.ALLOW_BUSY)
                .runs(call -> {
                    Nested script = instance.scripts().running();
                    call.reply().flag(script != null && script.tryKill());
                }));
    }

    /** Waits until a script has come to its step {@code spin}. */
    void awaitSpinning() throws InterruptedException {
        spinning.acquire();
    }

    /** Lets scripts go on from that step. */
    void release() {
        isReleased = true;
    }

    private static Set<Flag> flags(Call call) {
        String first = call.request().count() > 1 ? call.request().text(1) : "";
        return switch (first) {
            case "no-writes" -> Set.of();
            case "deny-oom" -> Set.of(Flag.WRITE, Flag.DENYOOM);
            default -> Set.of(Flag.MAY_REPLICATE);
        };
    }

    private void run(Call call, Nested.Origin origin, int first) {
        try (Nested nested = call.nest(origin)) {
            int mark = call.reply().open();
            int replies = 0;
            for (int index = first;
                    index < call.request().count() && !call.request().is(index, "declare");
                    index++) {
                String step = call.request().text(index);
                if (!follow(step, nested)) {
                    nested.begin();
                    List.of(step.split(",", -1)).forEach(nested::add);
                    nested.call().copyTo(call.reply());
                    replies++;
                }
            }
            call.reply().closeArray(mark, replies);
        }
    }

    private boolean follow(String direction, Nested nested) {
        switch (direction) {
            case "no-writes" -> nested.readOnly(true);
            case "allow-oom" -> nested.allowOom(true);
            case "deny-oom" -> nested.allowOom(false);
            case "resp3" -> nested.version(3);
            case "spin" -> spin(nested);
            case "bug" -> throw new UnsupportedOperationException("a bug that the test expects");
            default -> {
                return false;
            }
        }
        return true;
    }

    private void spin(Nested nested) {
        spinning.release();
        while (!isReleased) {
            if (nested.isStopped()) {
                throw new ErrorReply("ERR stopped");
            }
            LockSupport.parkNanos(100_000);
        }
    }
}
