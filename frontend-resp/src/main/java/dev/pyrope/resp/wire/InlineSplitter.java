package dev.pyrope.resp.wire;

import java.util.HexFormat;

/**
 * Splits a line, as typed into telnet, at its blanks. Double quotes allow C's escapes, and single quotes only an escaped
 * quote. The words go to an array of their own, because the line may have to be parsed again.
 */
final class InlineSplitter {
    private static final String ESCAPES = "nrtba";
    private static final String ESCAPED = "\n\r\t\b\007";

    private final byte[] line;
    private final int end;
    private final byte[] words;
    private int at;
    private int written;

    InlineSplitter(byte[] line, int from, int to) {
        this.line = line;
        this.at = from;
        this.end = to;
        this.words = new byte[to - from];
    }

    void split(Arguments arguments) {
        arguments.reset(words);
        while (at < end) {
            if (isBlank(line[at])) {
                at++;
            } else {
                int start = written;
                word();
                arguments.add(start, written - start);
            }
        }
    }

    private void word() {
        while (at < end && line[at] != ' ' && line[at] != '\t' && line[at] != '\r') {
            byte next = line[at++];
            if (next == '"' || next == '\'') {
                quoted(next);
                return;
            }
            words[written++] = next;
        }
    }

    private void quoted(byte quote) {
        while (at < end && line[at] != quote) {
            byte next = line[at++];
            boolean escapes = next == '\\' && at < end && (quote == '"' || line[at] == quote);
            words[written++] = escapes ? escape() : next;
        }
        if (at++ == end || (at < end && !isBlank(line[at]))) {
            throw ErrorReply.protocol("unbalanced quotes in request");
        }
    }

    private byte escape() {
        byte code = line[at++];
        if (code == 'x' && end - at >= 2 && HexFormat.isHexDigit(line[at]) && HexFormat.isHexDigit(line[at + 1])) {
            at += 2;
            return (byte) (16 * HexFormat.fromHexDigit(line[at - 2]) + HexFormat.fromHexDigit(line[at - 1]));
        }
        int known = ESCAPES.indexOf(code);
        return known < 0 ? code : (byte) ESCAPED.charAt(known);
    }

    private static boolean isBlank(byte value) {
        return value == ' ' || (value >= '\t' && value <= '\r');
    }
}
