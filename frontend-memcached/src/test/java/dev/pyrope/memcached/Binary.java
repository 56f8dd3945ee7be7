package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;

/** A binary request, whose bytes are its {@link #toString}. */
record Binary(int opcode, String extras, String key, String data, long cas) {
    static final int GET = 0x00;
    static final int SET = 0x01;
    static final int ADD = 0x02;
    static final int REPLACE = 0x03;
    static final int DELETE = 0x04;
    static final int INCREMENT = 0x05;
    static final int DECREMENT = 0x06;
    static final int QUIT = 0x07;
    static final int FLUSH = 0x08;
    static final int NOOP = 0x0a;
    static final int VERSION = 0x0b;
    static final int GETK = 0x0c;
    static final int GETKQ = 0x0d;
    static final int APPEND = 0x0e;
    static final int PREPEND = 0x0f;
    static final int STAT = 0x10;
    static final int SETQ = 0x11;
    static final int QUITQ = 0x17;
    static final int TOUCH = 0x1c;
    static final int GAT = 0x1d;
    static final int SASL_LIST = 0x20;
    static final int SASL_AUTH = 0x21;
    static final int SASL_STEP = 0x22;

    private static final int HEADER = 24;
    private static final int OPAQUE = 0xcafef00d;

    record Response(int opcode, int status, String extras, String key, String data, long cas) {}

    static Binary of(int opcode) {
        return of(opcode, "");
    }

    static Binary of(int opcode, String key) {
        return new Binary(opcode, "", key, "", 0);
    }

    static Binary store(int opcode, String key, String data) {
        return new Binary(opcode, ints(0, 0), key, data, 0);
    }

    static Binary count(int opcode, String key, long delta, long initial, int exptime) {
        return new Binary(opcode, longs(delta) + longs(initial) + ints(exptime), key, "", 0);
    }

    static String ints(int... numbers) {
        ByteBuffer bytes = ByteBuffer.allocate(Integer.BYTES * numbers.length);
        bytes.asIntBuffer().put(numbers);
        return new String(bytes.array(), ISO_8859_1);
    }

    static String longs(long number) {
        return ints((int) (number >>> 32), (int) number);
    }

    static String header(int opcode, int extrasLength, int keyLength, int bodyLength, long cas) {
        return ints(0x80 << 24 | opcode << 16 | keyLength, extrasLength << 24, bodyLength, OPAQUE) + longs(cas);
    }

    static Response read(Wire wire) throws IOException {
        ByteBuffer header = ByteBuffer.wrap(wire.read(HEADER).getBytes(ISO_8859_1));
        assertThat(header.remaining()).as("bytes of a header").isEqualTo(HEADER);
        assertThat(header.get(0)).isEqualTo((byte) 0x81);
        assertThat(header.getInt(12)).isEqualTo(OPAQUE);
        String extras = wire.read(header.get(4));
        String key = wire.read(header.getShort(2));
        String data = wire.read(header.getInt(8) - extras.length() - key.length());
        return new Response(header.get(1) & 0xff, header.getShort(6), extras, key, data, header.getLong(16));
    }

    Binary withExtras(String bytes) {
        return new Binary(opcode, bytes, key, data, cas);
    }

    Binary withData(String bytes) {
        return new Binary(opcode, extras, key, bytes, cas);
    }

    Binary withCas(long token) {
        return new Binary(opcode, extras, key, data, token);
    }

    @Override
    public String toString() {
        String body = extras + key + data;
        return header(opcode, extras.length(), key.length(), body.length(), cas) + body;
    }
}
