package dev.pyrope.memcached.binary;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.memcached.wire.Reply;
import dev.pyrope.net.Output;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;

/**
 * A request where it lies, and the writing of its responses. Numbers are big-endian.
 *
 * <pre>
 * | magic: 1 | opcode: 1 | key length: 2 | extras length: 1 | 0: 1 | status of a response: 2 |
 * | body length: 4 | opaque: 4 | cas: 8 | body: extras, key, data |
 * </pre>
 */
final class Packet {
    static final int HEADER = 24;
    static final byte REQUEST = (byte) 0x80;
    static final int SUCCESS = 0;

    private static final byte RESPONSE = (byte) 0x81;
    private static final int OPCODE = 1;
    private static final int KEY_LENGTH = 2;
    private static final int EXTRAS_LENGTH = 4;
    private static final int DATA_TYPE = 5;
    private static final int STATUS = 6;
    private static final int BODY_LENGTH = 8;
    private static final int OPAQUE = 12;
    private static final int CAS = 16;

    private static final VarHandle SHORT = MethodHandles.byteArrayViewVarHandle(short[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle INT = MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
    private static final VarHandle LONG = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);

    /** Stands in for a request while there is none. */
    private static final byte[] BLANK = new byte[HEADER];

    private byte[] input = BLANK;
    private Output output = new Output(0);
    private int start;

    void readFrom(byte[] input) {
        this.input = input;
    }

    void writeTo(Output output) {
        this.output = output;
    }

    void aim(int start) {
        this.start = start;
    }

    void release() {
        input = BLANK;
        start = 0;
    }

    byte[] input() {
        return input;
    }

    Output output() {
        return output;
    }

    boolean isRequest() {
        return input[start] == REQUEST;
    }

    Opcode opcode() {
        return Opcode.of(input[start + OPCODE] & 0xff);
    }

    boolean isQuiet() {
        return opcode().isQuietAs(input[start + OPCODE] & 0xff);
    }

    int extrasLength() {
        return input[start + EXTRAS_LENGTH] & 0xff;
    }

    int keyLength() {
        return (short) SHORT.get(input, start + KEY_LENGTH) & 0xffff;
    }

    /** Negative if the lengths contradict each other. */
    long dataLength() {
        return Integer.toUnsignedLong((int) INT.get(input, start + BODY_LENGTH)) - extrasLength() - keyLength();
    }

    long cas() {
        return (long) LONG.get(input, start + CAS);
    }

    long unsignedExtra(int offset) {
        return Integer.toUnsignedLong((int) INT.get(input, start + HEADER + offset));
    }

    long longExtra(int offset) {
        return (long) LONG.get(input, start + HEADER + offset);
    }

    int keyStart() {
        return start + HEADER + extrasLength();
    }

    int dataStart() {
        return keyStart() + keyLength();
    }

    String keyText() {
        return new String(input, keyStart(), keyLength(), ISO_8859_1);
    }

    /** Writes a response's header, and makes room for its body. */
    void respond(int status, int extrasLength, int keyLength, int dataLength, long cas) {
        int bodyLength = extrasLength + keyLength + dataLength;
        byte[] out = output.ensure(HEADER + bodyLength);
        int at = output.position();
        out[at] = RESPONSE;
        out[at + OPCODE] = input[start + OPCODE];
        SHORT.set(out, at + KEY_LENGTH, (short) keyLength);
        out[at + EXTRAS_LENGTH] = (byte) extrasLength;
        out[at + DATA_TYPE] = 0;
        SHORT.set(out, at + STATUS, (short) status);
        INT.set(out, at + BODY_LENGTH, bodyLength);
        INT.set(out, at + OPAQUE, (int) INT.get(input, start + OPAQUE));
        LONG.set(out, at + CAS, cas);
        output.position(at + HEADER);
    }

    void respond(int status, String key, String data) {
        respond(status, 0, key.length(), data.length(), 0);
        Reply.text(output, key);
        Reply.text(output, data);
    }

    /** Answers with no body, unless the request is quiet. */
    void succeed(long cas) {
        if (!isQuiet()) {
            respond(SUCCESS, 0, 0, 0, cas);
        }
    }

    void fail(Status status) {
        respond(status.code, "", status.text);
    }

    void writeKey() {
        output.write(input, keyStart(), keyLength());
    }

    void writeInt(int number) {
        INT.set(output.ensure(Integer.BYTES), output.position(), number);
        output.position(output.position() + Integer.BYTES);
    }

    void writeLong(long number) {
        LONG.set(output.ensure(Long.BYTES), output.position(), number);
        output.position(output.position() + Long.BYTES);
    }
}
