package dev.pyrope.memcached.meta;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.Slice;
import dev.pyrope.net.Output;
import java.util.Arrays;

/** Keys in base64. Unlike the JDK's decoder this allocates nothing, and is as lenient as memcached. */
final class Base64Key {
    private static final byte[] DIGITS =
            "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/".getBytes(US_ASCII);
    private static final byte FOREIGN = -1;
    private static final byte[] VALUES = new byte[256];

    static {
        Arrays.fill(VALUES, FOREIGN);
        for (int value = 0; value < DIGITS.length; value++) {
            VALUES[DIGITS[value]] = (byte) value;
        }
        VALUES['='] = 0;
    }

    private Base64Key() {}

    /**
     * Foreign characters are ignored, and so is what follows a group with padding. The others must make whole groups.
     *
     * @return the length of the key, or 0 if the text is not base64
     */
    static int decode(byte[] text, int from, int to, byte[] key) {
        int length = 0;
        int digits = 0;
        int group = 0;
        int padding = 0;
        boolean hasEnded = false;
        for (int at = from; at < to; at++) {
            byte value = VALUES[text[at] & 0xff];
            if (value == FOREIGN) {
                continue;
            }
            digits++;
            group = group << 6 | value;
            padding += !hasEnded && text[at] == '=' ? 1 : 0;
            if (!hasEnded && digits % 4 == 0) {
                for (int shift = 16; shift >= 8 * padding; shift -= 8) {
                    key[length++] = (byte) (group >> shift);
                }
                hasEnded = padding > 0;
            }
        }
        return digits % 4 != 0 || padding > 2 ? 0 : length;
    }

    static void encode(Slice key, Output output) {
        for (int at = 0; at < key.length(); at += 3) {
            int count = Math.min(3, key.length() - at);
            int group = 0;
            for (int index = 0; index < 3; index++) {
                group = group << 8 | (index < count ? key.array()[key.offset() + at + index] & 0xff : 0);
            }
            for (int index = 0; index < 4; index++) {
                output.write(index <= count ? DIGITS[group >> (18 - 6 * index) & 63] : (byte) '=');
            }
        }
    }
}
