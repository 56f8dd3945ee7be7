package dev.pyrope.server.startup;

import com.sun.management.OperatingSystemMXBean;
import com.sun.management.UnixOperatingSystemMXBean;
import java.lang.management.ManagementFactory;

/** What this process may use. In a container, the figures are the container's. */
public record Machine(int cores, long memory, long openFiles) {
    /** Descriptors that the JVM and the listeners need, and those of one event loop. */
    private static final int RESERVED_FILES = 32;

    private static final int FILES_OF_A_LOOP = 3;

    /** Sockets that the network module keeps open for clients that were refused or have quit. */
    private static final int FILES_OF_FAREWELLS = 32;

    /** Descriptors that the store may hold. If clients took them, its next write to disk would fail. */
    private static final int FILES_OF_THE_STORE = 288;

    public static Machine current() {
        OperatingSystemMXBean system = ManagementFactory.getPlatformMXBean(OperatingSystemMXBean.class);
        long openFiles = system instanceof UnixOperatingSystemMXBean unix ? unix.getMaxFileDescriptorCount() : -1;
        return new Machine(
                Runtime.getRuntime().availableProcessors(),
                system.getTotalMemorySize(),
                openFiles > 0 ? openFiles : Long.MAX_VALUE);
    }

    /** How many clients fit the limit on open files, beside this many event loops. */
    public long connectionsAllowed(int loops) {
        long left = openFiles - RESERVED_FILES - FILES_OF_FAREWELLS - (long) FILES_OF_A_LOOP * loops;
        return Math.max(1, left - Math.min(FILES_OF_THE_STORE, left / 2));
    }
}
