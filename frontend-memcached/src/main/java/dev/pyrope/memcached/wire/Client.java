package dev.pyrope.memcached.wire;

import dev.pyrope.memcached.Settings.Dialects;

/** What the codecs remember of a connection. Used by its event loop or, while it is paused, by one worker. */
public final class Client {
    /** {@link Dialects#AUTO} until its first byte has come. */
    public Dialects dialect = Dialects.AUTO;

    /** Also true if no password is asked for. */
    public boolean isAuthenticated;

    /** Whether a SASL exchange waits for its next step. */
    public boolean isAuthenticating;

    /** Whether the input goes on in the middle of the keys of a get. */
    public boolean isAmongKeys;

    /** Whether that get shows cas tokens. */
    public boolean wantsCas;

    /** Whether that get sets {@link #exptime}. */
    public boolean touches;

    public int exptime;

    /** Where the listing of keys that is under way goes on. */
    public long dumpCursor;

    /** How many keys it has listed. */
    public long dumped;

    private long bytesToSkip;
    private boolean skipsLine;
    private boolean isClosing;

    /** Has this many more bytes dropped as they arrive, so that they take no memory. */
    public void skipBytes(long count) {
        bytesToSkip += count;
    }

    /** Has the input dropped to the end of its line, after any bytes that are to be skipped. */
    public void skipLine() {
        skipsLine = true;
    }

    public boolean isSkipping() {
        return bytesToSkip > 0 || skipsLine;
    }

    /** Returns the index after what is to be dropped of this input. */
    public int skip(byte[] input, int from, int to) {
        int count = (int) Math.min(bytesToSkip, to - from);
        bytesToSkip -= count;
        if (!skipsLine) {
            return from + count;
        }
        int newline = Words.newline(input, from + count, to);
        skipsLine = newline == to;
        return skipsLine ? to : newline + 1;
    }

    public void closeAfterReply() {
        isClosing = true;
    }

    public boolean isClosing() {
        return isClosing;
    }
}
