package dev.pyrope.internal.oplog;

import java.io.IOException;

/** Effects that lie in one array. */
final class ArrayInput extends Input {
    ArrayInput(byte[] bytes) {
        show(bytes, 0, bytes.length);
    }

    @Override
    boolean advance() {
        return false;
    }

    @Override
    IOException malformed(String what) {
        return new IOException("Effects are malformed at byte " + consumed() + ": " + what);
    }
}
