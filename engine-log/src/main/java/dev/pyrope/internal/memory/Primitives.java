package dev.pyrope.internal.memory;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;

/** Finds one JDK's handles for {@link RawMemory}. Addresses and sizes are {@code long}. */
interface Primitives {
    /** {@code (size) -> address}. Returns 0, or throws {@link OutOfMemoryError}, if the system refuses. */
    MethodHandle allocate() throws ReflectiveOperationException;

    /** {@code (address) -> void} */
    MethodHandle free() throws ReflectiveOperationException;

    /** {@code (address) -> value}, at any alignment. */
    MethodHandle get(Class<?> type) throws ReflectiveOperationException;

    /** {@code (address, value) -> void}, at any alignment. */
    MethodHandle put(Class<?> type) throws ReflectiveOperationException;

    /** {@code (address) -> long} */
    MethodHandle getVolatile() throws ReflectiveOperationException;

    /** {@code (address, long) -> void} */
    MethodHandle putRelease() throws ReflectiveOperationException;

    /** {@code (address, expected, updated) -> boolean} */
    MethodHandle compareAndSet() throws ReflectiveOperationException;

    /** {@code (address, delta) -> long} */
    MethodHandle getAndAdd() throws ReflectiveOperationException;

    /** {@code (from, to, size) -> void}. The ranges may overlap. */
    MethodHandle copy() throws ReflectiveOperationException;

    /** {@code (byte[], int offset, address, int length) -> void} */
    MethodHandle copyFromArray() throws ReflectiveOperationException;

    /** {@code (address, byte[], int offset, int length) -> void} */
    MethodHandle copyToArray() throws ReflectiveOperationException;

    /** {@code (address, size) -> void} */
    MethodHandle zero() throws ReflectiveOperationException;

    /** {@code (address, size) -> void}. Does nothing where the JDK or the system offers no way. */
    MethodHandle adviseHugePages() throws ReflectiveOperationException;

    static MethodHandle ignoreRange() {
        return MethodHandles.empty(MethodType.methodType(void.class, long.class, long.class));
    }
}
