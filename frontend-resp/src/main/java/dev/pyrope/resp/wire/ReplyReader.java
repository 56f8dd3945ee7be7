package dev.pyrope.resp.wire;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.net.Output;
import dev.pyrope.resp.text.Decimal;
import java.util.Objects;

/**
 * Walks a reply that a {@link Reply} wrote, an element at a time. An array, set or map comes before its elements. The
 * bytes are trusted to be well formed. Reusable.
 */
public final class ReplyReader {
    private byte[] array = {};
    private int end;
    private int at;

    // The present element.
    private byte marker;
    private int offset;
    private int length;
    private long integer;

    /** Starts before the first element of all that the output holds. */
    public ReplyReader aim(Output output) {
        array = output.array();
        end = output.position();
        at = 0;
        return this;
    }

    public boolean hasNext() {
        return at < end;
    }

    /** Moves to the next element, and returns the byte that marks its type. */
    public byte next() {
        marker = array[Objects.checkIndex(at, end)];
        offset = at + 1;
        int lineEnd = offset;
        while (array[lineEnd] != '\r') {
            lineEnd++;
        }
        length = lineEnd - offset;
        at = lineEnd + 2;
        integer = switch (marker) {
            case ':', '$', '=', '*', '~', '%', '>' -> Decimal.parse(array, offset, length);
            default -> 0;
        };
        if ((marker == '$' || marker == '=') && integer >= 0) {
            offset = at;
            length = (int) integer;
            at += length + 2;
        }
        return marker;
    }

    /** Whether the element is an absent string or array, or RESP3's null. */
    public boolean isNil() {
        return marker == '_' || (integer < 0 && marker != ':');
    }

    /** An integer's value, or how many elements an array or set has, or how many pairs a map has. */
    public long integer() {
        return integer;
    }

    /** A double's value. */
    public double number() {
        return Doubles.parse(array, offset, length);
    }

    /** The array that holds the bytes of a string, or the line of any other element after its marker. */
    public byte[] array() {
        return array;
    }

    public int offset() {
        return offset;
    }

    public int length() {
        return length;
    }

    /** Those bytes, with one character for each. */
    public String text() {
        return new String(array, offset, length, ISO_8859_1);
    }

    /** Sends the whole reply on as it is, wherever the walk has got to. */
    public void copyTo(Reply reply) {
        reply.output().write(array, 0, end);
    }
}
