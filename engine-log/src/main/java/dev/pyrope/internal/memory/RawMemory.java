package dev.pyrope.internal.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Objects;

/**
 * Every access to memory outside the heap. Array ranges are checked; addresses are not. The handles are constants, so
 * the compiler turns each access into one instruction.
 */
public final class RawMemory {
    private static final int WORD = Long.BYTES;

    /** Up to this many bytes are copied as overlapping words, which beats both a loop and a call to the system's copy. */
    private static final int SHORT_COPY = 64;

    private static final VarHandle ARRAY_WORD =
            MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final MethodHandle ALLOCATE;
    private static final MethodHandle FREE;
    private static final MethodHandle GET_BYTE;
    private static final MethodHandle GET_INT;
    private static final MethodHandle GET_LONG;
    private static final MethodHandle PUT_BYTE;
    private static final MethodHandle PUT_INT;
    private static final MethodHandle PUT_LONG;
    private static final MethodHandle GET_VOLATILE;
    private static final MethodHandle PUT_RELEASE;
    private static final MethodHandle COMPARE_AND_SET;
    private static final MethodHandle GET_AND_ADD;
    private static final MethodHandle COPY;
    private static final MethodHandle COPY_FROM_ARRAY;
    private static final MethodHandle COPY_TO_ARRAY;
    private static final MethodHandle ZERO;
    private static final MethodHandle ADVISE_HUGE_PAGES;

    static {
        if (ByteOrder.nativeOrder() != ByteOrder.LITTLE_ENDIAN) {
            throw new UnsupportedOperationException("Pyrope needs a little-endian processor");
        }
        try {
            Primitives jdk = Runtime.version().feature() >= 22 ? new ForeignPrimitives() : new UnsafePrimitives();
            ALLOCATE = jdk.allocate();
            FREE = jdk.free();
            GET_BYTE = jdk.get(byte.class);
            GET_INT = jdk.get(int.class);
            GET_LONG = jdk.get(long.class);
            PUT_BYTE = jdk.put(byte.class);
            PUT_INT = jdk.put(int.class);
            PUT_LONG = jdk.put(long.class);
            GET_VOLATILE = jdk.getVolatile();
            PUT_RELEASE = jdk.putRelease();
            COMPARE_AND_SET = jdk.compareAndSet();
            GET_AND_ADD = jdk.getAndAdd();
            COPY = jdk.copy();
            COPY_FROM_ARRAY = jdk.copyFromArray();
            COPY_TO_ARRAY = jdk.copyToArray();
            ZERO = jdk.zero();
            ADVISE_HUGE_PAGES = jdk.adviseHugePages();
        } catch (ReflectiveOperationException e) {
            throw new UnsupportedOperationException("This JVM gives Pyrope no access to memory outside the heap", e);
        }
    }

    private RawMemory() {}

    /** Memory with undefined contents, aligned to 8 bytes, or 0 if the system has none. */
    public static long tryAllocate(long size) {
        try {
            return (long) ALLOCATE.invokeExact(size);
        } catch (OutOfMemoryError e) {
            return 0;
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void free(long address) {
        try {
            FREE.invokeExact(address);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static byte getByte(long address) {
        try {
            return (byte) GET_BYTE.invokeExact(address);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static int getInt(long address) {
        try {
            return (int) GET_INT.invokeExact(address);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static long getLong(long address) {
        try {
            return (long) GET_LONG.invokeExact(address);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void putByte(long address, byte value) {
        try {
            PUT_BYTE.invokeExact(address, value);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void putInt(long address, int value) {
        try {
            PUT_INT.invokeExact(address, value);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void putLong(long address, long value) {
        try {
            PUT_LONG.invokeExact(address, value);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static long getLongVolatile(long address) {
        try {
            return (long) GET_VOLATILE.invokeExact(address);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void putLongRelease(long address, long value) {
        try {
            PUT_RELEASE.invokeExact(address, value);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static boolean compareAndSetLong(long address, long expected, long updated) {
        try {
            return (boolean) COMPARE_AND_SET.invokeExact(address, expected, updated);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static long getAndAddLong(long address, long delta) {
        try {
            return (long) GET_AND_ADD.invokeExact(address, delta);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** The ranges may overlap. */
    public static void copy(long from, long to, long size) {
        try {
            COPY.invokeExact(from, to, size);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void zero(long address, long size) {
        try {
            ZERO.invokeExact(address, size);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    /** Asks that a range be backed by huge pages, which spare most random accesses a walk of the page tables. */
    static void adviseHugePages(long address, long size) {
        try {
            ADVISE_HUGE_PAGES.invokeExact(address, size);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    public static void copyFromArray(byte[] array, int offset, long to, int length) {
        if (length < WORD || length > SHORT_COPY) {
            bulkFromArray(array, offset, to, length);
        } else if (length <= 2 * WORD) {
            wordsFromArray(array, offset, to, 0, length - WORD);
        } else {
            wordsFromArray(array, offset, to, 0, WORD);
            wordsFromArray(array, offset, to, length - 2 * WORD, length - WORD);
            if (length > 4 * WORD) {
                wordsFromArray(array, offset, to, 2 * WORD, 3 * WORD);
                wordsFromArray(array, offset, to, length - 4 * WORD, length - 3 * WORD);
            }
        }
    }

    /** How many bytes at the start of two ranges are the same. */
    public static int equalPrefix(long one, long other, int length) {
        int same = 0;
        while (length - same >= Long.BYTES && getLong(one + same) == getLong(other + same)) {
            same += Long.BYTES;
        }
        while (same < length && getByte(one + same) == getByte(other + same)) {
            same++;
        }
        return same;
    }

    /** How many bytes at the end of two ranges are the same. */
    public static int equalSuffix(long one, long other, int length) {
        int end = length;
        while (end >= Long.BYTES && getLong(one + end - Long.BYTES) == getLong(other + end - Long.BYTES)) {
            end -= Long.BYTES;
        }
        while (end > 0 && getByte(one + end - 1) == getByte(other + end - 1)) {
            end--;
        }
        return length - end;
    }

    public static byte[] toArray(long from, int length) {
        byte[] array = new byte[length];
        copyToArray(from, array, 0, length);
        return array;
    }

    public static void copyToArray(long from, byte[] array, int offset, int length) {
        if (length < WORD || length > SHORT_COPY) {
            bulkToArray(from, array, offset, length);
        } else if (length <= 2 * WORD) {
            wordsToArray(from, array, offset, 0, length - WORD);
        } else {
            wordsToArray(from, array, offset, 0, WORD);
            wordsToArray(from, array, offset, length - 2 * WORD, length - WORD);
            if (length > 4 * WORD) {
                wordsToArray(from, array, offset, 2 * WORD, 3 * WORD);
                wordsToArray(from, array, offset, length - 4 * WORD, length - 3 * WORD);
            }
        }
    }

    /** Eight bytes of an array, as {@link #getLong} would see them. */
    public static long wordAt(byte[] array, int offset) {
        return (long) ARRAY_WORD.get(array, offset);
    }

    private static void wordsFromArray(byte[] array, int offset, long to, int one, int other) {
        putLong(to + one, wordAt(array, offset + one));
        putLong(to + other, wordAt(array, offset + other));
    }

    private static void wordsToArray(long from, byte[] array, int offset, int one, int other) {
        ARRAY_WORD.set(array, offset + one, getLong(from + one));
        ARRAY_WORD.set(array, offset + other, getLong(from + other));
    }

    private static void bulkFromArray(byte[] array, int offset, long to, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        try {
            COPY_FROM_ARRAY.invokeExact(array, offset, to, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static void bulkToArray(long from, byte[] array, int offset, int length) {
        Objects.checkFromIndexSize(offset, length, array.length);
        try {
            COPY_TO_ARRAY.invokeExact(from, array, offset, length);
        } catch (Throwable e) {
            throw unchecked(e);
        }
    }

    private static RuntimeException unchecked(Throwable thrown) {
        if (thrown instanceof Error error) {
            throw error;
        }
        return thrown instanceof RuntimeException e ? e : new IllegalStateException(thrown);
    }
}
