package dev.pyrope.resp.modules;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;
import dev.pyrope.extension.Invocation;
import dev.pyrope.extension.ReplyWriter;
import dev.pyrope.resp.wire.Request;
import java.util.Objects;

/** A request as a module sees it. It gets copies, because the input also holds other requests and is reused. */
final class ModuleCall implements Invocation {
    private final Loan loan;
    private final Request request;
    private final StoreSession session;
    private final ReplyWriter reply;

    ModuleCall(Loan loan, Request request, StoreSession session, ReplyWriter reply) {
        this.loan = loan;
        this.request = request;
        this.session = session;
        this.reply = reply;
    }

    @Override
    public int count() {
        loan.check();
        return request.count();
    }

    @Override
    public Slice argument(int index) {
        return Slice.of(request.bytes(Objects.checkIndex(index, count())));
    }

    @Override
    public long integer(int index) {
        return request.integer(Objects.checkIndex(index, count()));
    }

    @Override
    public double number(int index) {
        return request.number(Objects.checkIndex(index, count()));
    }

    @Override
    public StoreSession session() {
        loan.check();
        return session;
    }

    @Override
    public ReplyWriter reply() {
        loan.check();
        return reply;
    }
}
