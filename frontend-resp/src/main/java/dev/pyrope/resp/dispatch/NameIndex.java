package dev.pyrope.resp.dispatch;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.pyrope.resp.wire.Request;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds commands by name, in any case, without making a string.
 *
 * <p>A name's first eight bytes are read as one word, with bit 5 of each set. Only a letter's two cases fold to that
 * letter, so for a short name of letters an equal word and length settle it. Other names are then compared in full.
 */
final class NameIndex {
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);
    private static final long LOWER_CASE = 0x2020202020202020L;
    private static final long GOLDEN_RATIO = 0x9E3779B97F4A7C15L;

    private record Entry(long word, int length, boolean shortAndPlain, String name, Command command) {}

    private final List<Command> commands = new ArrayList<>();

    /** Open addressing, at most a quarter full. */
    private @Nullable Entry[] slots = new Entry[1];

    List<Command> all() {
        return Collections.unmodifiableList(commands);
    }

    void add(Command command) {
        commands.add(command);
        if (4 * commands.size() <= slots.length) {
            place(command);
        } else {
            slots = new Entry[8 * Integer.highestOneBit(commands.size())];
            commands.forEach(this::place);
        }
    }

    /** The command that this argument names. */
    @Nullable
    Command find(Request request, int index) {
        int length = request.length(index);
        long word = word(request.array(), request.offset(index), length);
        @Nullable Entry[] table = slots;
        for (int slot = hash(word); ; slot++) {
            Entry entry = table[slot & (table.length - 1)];
            if (entry == null) {
                return null;
            }
            if (entry.word == word
                    && entry.length == length
                    && (entry.shortAndPlain || request.is(index, entry.name))) {
                return entry.command;
            }
        }
    }

    private void place(Command command) {
        String name = command.lastName();
        long word = word(name.getBytes(US_ASCII), 0, name.length());
        boolean plain = name.length() <= Long.BYTES && name.chars().allMatch(Character::isLetter);
        int slot = hash(word);
        while (slots[slot & (slots.length - 1)] != null) {
            slot++;
        }
        slots[slot & (slots.length - 1)] = new Entry(word, name.length(), plain, name, command);
    }

    private static int hash(long word) {
        return (int) ((word * GOLDEN_RATIO) >>> 48);
    }

    private static long word(byte[] bytes, int offset, int length) {
        long word = 0;
        if (bytes.length - offset >= Long.BYTES) {
            word = (long) WORDS.get(bytes, offset);
        } else {
            for (int at = length - 1; at >= 0; at--) {
                word = word << Byte.SIZE | (bytes[offset + at] & 0xff);
            }
        }
        long mask = length >= Long.BYTES ? -1 : (1L << (length * Byte.SIZE)) - 1;
        return (word | LOWER_CASE) & mask;
    }
}
