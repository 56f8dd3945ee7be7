package dev.pyrope.testing;

import dev.pyrope.Session;
import dev.pyrope.Slice;

/** Writes that make a store with {@linkplain Layout#TINY tiny} pages grow its index and compact its log. */
public final class Churn {
    private static final int LASTING_KEYS = 40_000;
    private static final int WAVE = 8192;
    private static final byte[] VALUE = new byte[200];

    private Churn() {}

    /** Small keys pile up, and larger ones come in one wave and go in the next. Count the steps up from zero. */
    public static void step(Session session, int step) {
        session.upsert(Slice.of("lasting" + step % LASTING_KEYS), new Slice());
        Slice passing = Slice.of("passing" + step % WAVE);
        if (step / WAVE % 2 == 0) {
            session.upsert(passing, Slice.of(VALUE));
        } else {
            session.delete(passing);
        }
    }
}
