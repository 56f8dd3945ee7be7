package dev.pyrope.resp.modules;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.extension.ReplyWriter;
import dev.pyrope.resp.text.Utf8;
import dev.pyrope.resp.wire.Reply;

/** Lets a module write exactly one reply. An element counts once it is written, so one that throws leaves no trace. */
final class CountedReply implements ReplyWriter {
    private final Loan loan;
    private final Reply reply;

    /** The elements that the reply still lacks, at all depths together. */
    private long owed = 1;

    CountedReply(Loan loan, Reply reply) {
        this.loan = loan;
        this.reply = reply;
    }

    @Override
    public void status(String text) {
        next().status(Utf8.encode(text).replace('\r', ' ').replace('\n', ' '));
        owed--;
    }

    @Override
    public void integer(long value) {
        next().integer(value);
        owed--;
    }

    @Override
    public void number(double value) {
        if (Double.isNaN(value)) {
            next().number("nan");
        } else {
            next().number(value);
        }
        owed--;
    }

    @Override
    public void bulk(String text) {
        next().bulk(text.getBytes(UTF_8));
        owed--;
    }

    @Override
    public void bulk(Slice bytes) {
        next().bulk(bytes);
        owed--;
    }

    @Override
    public void bulk(Value value) {
        next().bulk(value);
        owed--;
    }

    @Override
    public void nil() {
        next().nil();
        owed--;
    }

    @Override
    public void array(int count) {
        next().array(checkCount(count));
        owed += count - 1L;
    }

    @Override
    public void map(int count) {
        next().map(checkCount(count));
        owed += 2L * count - 1;
    }

    void checkWhole() {
        if (owed != 0) {
            throw new IllegalStateException("The command's reply is missing or incomplete");
        }
    }

    private Reply next() {
        loan.check();
        if (owed == 0) {
            throw new IllegalStateException("The command has replied already");
        }
        return reply;
    }

    private static int checkCount(int count) {
        if (count < 0) {
            throw new IllegalArgumentException("A reply can't have " + count + " elements");
        }
        return count;
    }
}
