package dev.pyrope.internal.memory;

import static java.lang.invoke.MethodHandles.filterArguments;
import static java.lang.invoke.MethodHandles.insertArguments;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Field;

/** The handles before JDK 22, from {@code sun.misc.Unsafe}. */
final class UnsafePrimitives implements Primitives {
    private final Object unsafe;

    UnsafePrimitives() throws ReflectiveOperationException {
        Field instance = Class.forName("sun.misc.Unsafe").getDeclaredField("theUnsafe");
        instance.setAccessible(true);
        unsafe = instance.get(null);
    }

    @Override
    public MethodHandle allocate() throws ReflectiveOperationException {
        return method("allocateMemory", long.class, long.class);
    }

    @Override
    public MethodHandle free() throws ReflectiveOperationException {
        return method("freeMemory", void.class, long.class);
    }

    @Override
    public MethodHandle get(Class<?> type) throws ReflectiveOperationException {
        return method("get" + capitalized(type), type, long.class);
    }

    @Override
    public MethodHandle put(Class<?> type) throws ReflectiveOperationException {
        return method("put" + capitalized(type), void.class, long.class, type);
    }

    @Override
    public MethodHandle getVolatile() throws ReflectiveOperationException {
        return offHeap(method("getLongVolatile", long.class, Object.class, long.class), 0);
    }

    @Override
    public MethodHandle putRelease() throws ReflectiveOperationException {
        return offHeap(method("putOrderedLong", void.class, Object.class, long.class, long.class), 0);
    }

    @Override
    public MethodHandle compareAndSet() throws ReflectiveOperationException {
        return offHeap(
                method("compareAndSwapLong", boolean.class, Object.class, long.class, long.class, long.class), 0);
    }

    @Override
    public MethodHandle getAndAdd() throws ReflectiveOperationException {
        return offHeap(method("getAndAddLong", long.class, Object.class, long.class, long.class), 0);
    }

    @Override
    public MethodHandle copy() throws ReflectiveOperationException {
        return method("copyMemory", void.class, long.class, long.class, long.class);
    }

    @Override
    public MethodHandle copyFromArray() throws ReflectiveOperationException {
        return filterArguments(offHeap(copyAnywhere(), 2), 1, arrayOffset())
                .asType(methodType(void.class, byte[].class, int.class, long.class, int.class));
    }

    @Override
    public MethodHandle copyToArray() throws ReflectiveOperationException {
        return filterArguments(offHeap(copyAnywhere(), 0), 2, arrayOffset())
                .asType(methodType(void.class, long.class, byte[].class, int.class, int.class));
    }

    @Override
    public MethodHandle zero() throws ReflectiveOperationException {
        return insertArguments(method("setMemory", void.class, long.class, long.class, byte.class), 2, (byte) 0);
    }

    @Override
    public MethodHandle adviseHugePages() {
        return Primitives.ignoreRange();
    }

    private MethodHandle copyAnywhere() throws ReflectiveOperationException {
        return method("copyMemory", void.class, Object.class, long.class, Object.class, long.class, long.class);
    }

    /** Turns an index into an offset from the start of the array object. */
    private MethodHandle arrayOffset() throws ReflectiveOperationException {
        long base = unsafe.getClass().getField("ARRAY_BYTE_BASE_OFFSET").getInt(null);
        MethodHandle sum =
                MethodHandles.lookup().findStatic(Long.class, "sum", methodType(long.class, long.class, long.class));
        return insertArguments(sum, 0, base);
    }

    private MethodHandle method(String name, Class<?> returns, Class<?>... takes) throws ReflectiveOperationException {
        return MethodHandles.lookup().bind(unsafe, name, methodType(returns, takes));
    }

    /** With no base object, an offset is an absolute address. */
    private static MethodHandle offHeap(MethodHandle handle, int baseArgument) {
        return insertArguments(handle, baseArgument, new Object[1]);
    }

    private static String capitalized(Class<?> type) {
        return Character.toUpperCase(type.getName().charAt(0)) + type.getName().substring(1);
    }
}
