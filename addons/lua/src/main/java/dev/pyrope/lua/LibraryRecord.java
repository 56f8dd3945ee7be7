package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.Value;
import dev.pyrope.lua.codec.ByteBuilder;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;

/**
 * A library as the store keeps it. Numbers are big-endian, and a text is its length (4) and its bytes.
 *
 * <pre>
 * library   layout: 1 (1) | name | source | number of functions (4) | function...
 * function  name | number of flags (1) | each flag's name | 1 if it has a description, or 0 (1) | description, if so
 * </pre>
 */
final class LibraryRecord {
    private static final int LAYOUT = 1;

    private LibraryRecord() {}

    static Slice write(FunctionLibrary library) {
        ByteBuilder out = new ByteBuilder(Value.MAX_LENGTH);
        out.put(LAYOUT);
        putText(library.name(), out);
        putText(library.source(), out);
        out.putInteger(library.functions().size(), Integer.BYTES, true);
        for (Signature function : library.functions()) {
            putText(function.name(), out);
            out.put(function.flags().size());
            function.flags().forEach(flag -> putText(flag.label(), out));
            String description = function.description();
            out.put(description == null ? 0 : 1);
            if (description != null) {
                putText(description, out);
            }
        }
        return new Slice().wrap(out.array(), 0, out.length());
    }

    /** Throws an {@link IllegalStateException} if the bytes are not in this layout. */
    static FunctionLibrary read(byte[] record) {
        try {
            return read(ByteBuffer.wrap(record));
        } catch (BufferUnderflowException | IndexOutOfBoundsException cut) {
            throw new IllegalStateException("A stored function library is damaged", cut);
        }
    }

    private static FunctionLibrary read(ByteBuffer in) {
        if (in.get() != LAYOUT) {
            throw fromNewerVersion();
        }
        String name = getText(in);
        String source = getText(in);
        List<Signature> functions = new ArrayList<>();
        for (int left = in.getInt(); left > 0; left--) {
            String function = getText(in);
            Set<ScriptFlag> flags = EnumSet.noneOf(ScriptFlag.class);
            for (int flag = in.get(); flag > 0; flag--) {
                ScriptFlag known = ScriptFlag.named(getText(in));
                if (known == null) {
                    throw fromNewerVersion();
                }
                flags.add(known);
            }
            functions.add(new Signature(function, in.get() == 0 ? null : getText(in), flags));
        }
        return new FunctionLibrary(name, source, List.copyOf(functions));
    }

    private static IllegalStateException fromNewerVersion() {
        return new IllegalStateException("A function library was stored by a newer version of Pyrope");
    }

    private static void putText(String text, ByteBuilder out) {
        out.putInteger(text.length(), Integer.BYTES, true);
        out.putText(text);
    }

    private static String getText(ByteBuffer in) {
        int length = in.getInt();
        String text = new String(in.array(), in.arrayOffset() + in.position(), length, ISO_8859_1);
        in.position(in.position() + length);
        return text;
    }
}
