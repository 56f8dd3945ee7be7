package dev.pyrope.internal.memory;

import static java.lang.invoke.MethodHandles.dropReturn;
import static java.lang.invoke.MethodHandles.filterReturnValue;
import static java.lang.invoke.MethodHandles.insertArguments;
import static java.lang.invoke.MethodType.methodType;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.lang.invoke.VarHandle.AccessMode;
import java.lang.reflect.Array;
import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/**
 * The handles from JDK 22 on, from {@code java.lang.foreign}: the C library's allocator, and one segment that spans the
 * address space. All is found by name, because the code is compiled for Java 17.
 */
final class ForeignPrimitives implements Primitives {
    private static final long MADV_HUGEPAGE = 14;

    private final Class<?> segment = foreign("MemorySegment");
    private final Class<?> valueLayout = foreign("ValueLayout");
    private final Object everything;

    ForeignPrimitives() throws ReflectiveOperationException {
        everything = segment.getMethod("reinterpret", long.class)
                .invoke(segment.getField("NULL").get(null), Long.MAX_VALUE);
    }

    @Override
    public MethodHandle allocate() throws ReflectiveOperationException {
        return cFunction("malloc", 1);
    }

    @Override
    public MethodHandle free() throws ReflectiveOperationException {
        return dropReturn(cFunction("free", 1));
    }

    @Override
    public MethodHandle get(Class<?> type) throws ReflectiveOperationException {
        return access(unaligned(type), AccessMode.GET);
    }

    @Override
    public MethodHandle put(Class<?> type) throws ReflectiveOperationException {
        return access(unaligned(type), AccessMode.SET);
    }

    @Override
    public MethodHandle getVolatile() throws ReflectiveOperationException {
        return access("JAVA_LONG", AccessMode.GET_VOLATILE);
    }

    @Override
    public MethodHandle putRelease() throws ReflectiveOperationException {
        return access("JAVA_LONG", AccessMode.SET_RELEASE);
    }

    @Override
    public MethodHandle compareAndSet() throws ReflectiveOperationException {
        return access("JAVA_LONG", AccessMode.COMPARE_AND_SET);
    }

    @Override
    public MethodHandle getAndAdd() throws ReflectiveOperationException {
        return access("JAVA_LONG", AccessMode.GET_AND_ADD);
    }

    @Override
    public MethodHandle copy() throws ReflectiveOperationException {
        MethodHandle copy = copyTaking(segment, long.class, segment, long.class, long.class);
        return insertArguments(insertArguments(copy, 2, everything), 0, everything);
    }

    @Override
    public MethodHandle copyFromArray() throws ReflectiveOperationException {
        MethodHandle copy = copyTaking(Object.class, int.class, segment, valueLayout, long.class, int.class);
        return insertArguments(copy, 2, everything, layout("JAVA_BYTE"))
                .asType(methodType(void.class, byte[].class, int.class, long.class, int.class));
    }

    @Override
    public MethodHandle copyToArray() throws ReflectiveOperationException {
        MethodHandle copy = copyTaking(segment, valueLayout, long.class, Object.class, int.class, int.class);
        return insertArguments(copy, 0, everything, layout("JAVA_BYTE"))
                .asType(methodType(void.class, long.class, byte[].class, int.class, int.class));
    }

    @Override
    public MethodHandle zero() throws ReflectiveOperationException {
        MethodHandles.Lookup lookup = MethodHandles.lookup();
        MethodHandle slice = lookup.findVirtual(segment, "asSlice", methodType(segment, long.class, long.class));
        MethodHandle fill = lookup.findVirtual(segment, "fill", methodType(segment, byte.class));
        return dropReturn(filterReturnValue(slice.bindTo(everything), insertArguments(fill, 1, (byte) 0)));
    }

    @Override
    public MethodHandle adviseHugePages() throws ReflectiveOperationException {
        return "Linux".equals(System.getProperty("os.name"))
                ? dropReturn(insertArguments(cFunction("madvise", 3), 2, MADV_HUGEPAGE))
                : Primitives.ignoreRange();
    }

    private MethodHandle access(String layout, AccessMode mode) throws ReflectiveOperationException {
        VarHandle handle = (VarHandle) valueLayout.getMethod("varHandle").invoke(layout(layout));
        return handle.toMethodHandle(mode).bindTo(everything);
    }

    private MethodHandle copyTaking(Class<?>... takes) throws ReflectiveOperationException {
        return MethodHandles.lookup().findStatic(segment, "copy", methodType(void.class, takes));
    }

    /** A function of some words that returns one, or whose result is ignored. */
    private MethodHandle cFunction(String name, int arguments) throws ReflectiveOperationException {
        Class<?> linkerType = foreign("Linker");
        Object linker = linkerType.getMethod("nativeLinker").invoke(null);
        Object library = linkerType.getMethod("defaultLookup").invoke(linker);
        Optional<?> symbol = (Optional<?>)
                foreign("SymbolLookup").getMethod("find", String.class).invoke(library, name);

        Class<?> layoutType = foreign("MemoryLayout");
        Object word = layout("JAVA_LONG");
        Object takes = Array.newInstance(layoutType, arguments);
        Arrays.fill((Object[]) takes, word);
        Class<?> descriptorType = foreign("FunctionDescriptor");
        Object descriptor =
                descriptorType.getMethod("of", layoutType, takes.getClass()).invoke(null, word, takes);

        Object noOptions = Array.newInstance(foreign("Linker$Option"), 0);
        return (MethodHandle) linkerType
                .getMethod("downcallHandle", segment, descriptorType, noOptions.getClass())
                .invoke(linker, symbol.orElseThrow(), descriptor, noOptions);
    }

    private Object layout(String name) throws ReflectiveOperationException {
        return valueLayout.getField(name).get(null);
    }

    private static String unaligned(Class<?> type) {
        return type == byte.class ? "JAVA_BYTE" : "JAVA_" + type.getName().toUpperCase(Locale.ROOT) + "_UNALIGNED";
    }

    private static Class<?> foreign(String name) throws ClassNotFoundException {
        return Class.forName("java.lang.foreign." + name);
    }
}
