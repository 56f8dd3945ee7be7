package dev.pyrope.resp.rdb;

import static dev.pyrope.resp.rdb.RdbException.check;

import dev.pyrope.Slice;

/** Reads a small set of integers: their width (4), their number (4), then each in ascending order, all little-endian. */
final class Intset implements Elements {
    private final RdbInput input;
    private final int width;
    private boolean started;
    private long last;

    Intset(Slice bytes) {
        input = new RdbInput(bytes);
        width = (int) input.getSigned(4);
        check(width == 2 || width == 4 || width == 8, "an intset has an unknown width");
        check(input.getUnsigned(4) * width == input.remaining(), "an intset has the wrong length");
    }

    @Override
    public boolean hasNext() {
        return input.remaining() > 0;
    }

    @Override
    public Slice next() {
        long member = input.getSigned(width);
        check(!started || member > last, "an intset is out of order");
        started = true;
        last = member;
        return RdbInput.digits(member);
    }
}
