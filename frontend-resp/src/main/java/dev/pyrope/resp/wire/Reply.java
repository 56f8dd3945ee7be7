package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.net.Output;
import dev.pyrope.resp.text.Decimal;
import java.util.Collection;

/** Writes replies in RESP2 or RESP3. Text has one byte for each character, as in a {@link Request}. */
public final class Reply {
    /** Room for a marker, a number and a line end. */
    private static final int HEADER = 1 + Decimal.MAX_LENGTH + 2;

    /** The length of a header with one digit. */
    private static final int SHORTEST_HEADER = 4;

    private Output output;
    private int version;

    public Reply(Output output, int version) {
        this.output = output;
        this.version = version;
    }

    public void output(Output output) {
        this.output = output;
    }

    public Output output() {
        return output;
    }

    /** Sets the protocol's version, 2 or 3. */
    public void version(int version) {
        this.version = version;
    }

    public int version() {
        return version;
    }

    /** A position to {@linkplain #rewind come back to}. */
    public int mark() {
        return output.position();
    }

    /** Drops what was written since the mark. */
    public void rewind(int mark) {
        output.position(mark);
    }

    public void ok() {
        byte[] array = output.ensure(5);
        int at = output.position();
        array[at] = '+';
        array[at + 1] = 'O';
        array[at + 2] = 'K';
        output.position(endLine(array, at + 3));
    }

    public void status(String text) {
        line('+', text);
    }

    /** An error, which starts with its code. Line breaks become blanks, so that a client's text can't forge a reply. */
    public void error(String text) {
        line('-', text.replace('\r', ' ').replace('\n', ' '));
    }

    public void integer(long value) {
        header(':', value);
    }

    /** The integer 1 or 0. */
    public void flag(boolean value) {
        header(':', value ? 1 : 0);
    }

    /** A double, which RESP2 sends as a string. */
    public void number(double value) {
        if (!Doubles.isWhole(value)) {
            number(Doubles.format(value));
        } else if (version == 2) {
            digits((long) value);
        } else {
            header(',', (long) value);
        }
    }

    /** A double that is already written out. */
    public void number(String digits) {
        if (version == 2) {
            bulk(digits);
        } else {
            line(',', digits);
        }
    }

    /** An integer as a string. */
    public void digits(long value) {
        byte[] array = output.ensure(2 * HEADER);
        int scratch = output.position() + HEADER;
        int length = Decimal.write(value, array, scratch) - scratch;
        int at = header(array, output.position(), '$', length);
        System.arraycopy(array, scratch, array, at, length);
        output.position(endLine(array, at + length));
    }

    /** The absence of a string. */
    public void nil() {
        absent('$');
    }

    /** The absence of an array. */
    public void nilArray() {
        absent('*');
    }

    public void bulk(Value value) {
        bulk(value, 0, value.length());
    }

    public void bulk(Value value, int index, int length) {
        byte[] array = output.ensure(HEADER + length + 2);
        int at = header(array, output.position(), '$', length);
        value.getBytes(index, array, at, length);
        output.position(endLine(array, at + length));
    }

    /** One of the request's arguments. */
    public void bulk(Request request, int index) {
        string('$', request.array(), request.offset(index), request.length(index));
    }

    public void bulk(Slice bytes) {
        string('$', bytes.array(), bytes.offset(), bytes.length());
    }

    public void bulk(byte[] bytes) {
        string('$', bytes, 0, bytes.length);
    }

    public void bulk(String text) {
        bulk(text.getBytes(ISO_8859_1));
    }

    /** Text for a person to read, which redis-cli prints as it is. */
    public void verbatim(String text) {
        byte[] bytes = (version == 2 ? text : "txt:" + text).getBytes(ISO_8859_1);
        string(version == 2 ? '$' : '=', bytes, 0, bytes.length);
    }

    /** Starts an array of the next {@code count} replies. */
    public void array(int count) {
        header('*', count);
    }

    /** Starts a set of the next {@code count} replies. */
    public void set(int count) {
        header(version == 2 ? '*' : '~', count);
    }

    /** Starts a map of the next {@code count} pairs of replies. */
    public void map(int count) {
        header(version == 2 ? '*' : '%', version == 2 ? 2L * count : count);
    }

    /** Starts a message of the next {@code count} replies that answers no request. */
    public void push(int count) {
        header(version == 2 ? '*' : '>', count);
    }

    /** Starts an array or map whose length is known afterwards, and returns the mark to close it with. */
    public int open() {
        int mark = mark();
        header('*', 0);
        return mark;
    }

    public void closeArray(int mark, int count) {
        close(mark, '*', count);
    }

    /** The count is of pairs. */
    public void closeMap(int mark, int count) {
        close(mark, version == 2 ? '*' : '%', version == 2 ? 2L * count : count);
    }

    /** A pair of a map. */
    public void entry(String name, String value) {
        bulk(name);
        bulk(value);
    }

    /** A pair of a map. */
    public void entry(String name, long value) {
        bulk(name);
        integer(value);
    }

    /** An array of strings. */
    public void bulks(Collection<byte[]> strings) {
        array(strings.size());
        strings.forEach(this::bulk);
    }

    private void close(int mark, char marker, long count) {
        int extra = 0;
        for (long higher = count / 10; higher > 0; higher /= 10) {
            extra++;
        }
        byte[] array = output.ensure(extra);
        if (extra > 0) {
            int body = mark + SHORTEST_HEADER;
            System.arraycopy(array, body, array, body + extra, output.position() - body);
            output.position(output.position() + extra);
        }
        header(array, mark, marker, count);
    }

    private void absent(char marker) {
        if (version == 2) {
            header(marker, -1);
        } else {
            line('_', "");
        }
    }

    private void string(char marker, byte[] bytes, int offset, int length) {
        byte[] array = output.ensure(HEADER + length + 2);
        int at = header(array, output.position(), marker, length);
        System.arraycopy(bytes, offset, array, at, length);
        output.position(endLine(array, at + length));
    }

    private void line(char marker, String text) {
        byte[] array = output.ensure(text.length() + 3);
        int at = output.position();
        array[at++] = (byte) marker;
        for (int index = 0; index < text.length(); index++) {
            array[at++] = (byte) text.charAt(index);
        }
        output.position(endLine(array, at));
    }

    private void header(char marker, long number) {
        byte[] array = output.ensure(HEADER);
        output.position(header(array, output.position(), marker, number));
    }

    private static int header(byte[] array, int at, char marker, long number) {
        array[at] = (byte) marker;
        if (number < 0 || number > 99) {
            return endLine(array, Decimal.write(number, array, at + 1));
        }
        int small = (int) number;
        int last = small < 10 ? at + 1 : at + 2;
        array[at + 1] = (byte) ('0' + small / 10);
        array[last] = (byte) ('0' + small % 10);
        return endLine(array, last + 1);
    }

    private static int endLine(byte[] array, int at) {
        array[at] = '\r';
        array[at + 1] = '\n';
        return at + 2;
    }
}
