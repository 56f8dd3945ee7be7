package dev.pyrope.net;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Linux reports about this process. On other systems the figures are absent. */
public final class ProcessFigures {
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");

    /** Fields 14 and 15 of proc(5)'s stat, in hundredths of a second. Field 2 ends with the last parenthesis. */
    private static final Pattern TIMES = Pattern.compile("(?s).*\\)(?: \\S+){11} (\\d+) (\\d+) ");

    /** Processor time. */
    public record CpuSeconds(BigDecimal user, BigDecimal system) {}

    private ProcessFigures() {}

    public static OptionalLong residentBytes() {
        Matcher resident = RESIDENT.matcher(read("status"));
        return resident.find() ? OptionalLong.of(Long.parseLong(resident.group(1)) * 1024) : OptionalLong.empty();
    }

    public static Optional<CpuSeconds> cpuSeconds() {
        Matcher times = TIMES.matcher(read("stat"));
        return times.lookingAt()
                ? Optional.of(new CpuSeconds(hundredths(times.group(1)), hundredths(times.group(2))))
                : Optional.empty();
    }

    private static BigDecimal hundredths(String count) {
        return new BigDecimal(count).movePointLeft(2);
    }

    private static String read(String file) {
        try {
            return Files.readString(Path.of("/proc/self", file), ISO_8859_1);
        } catch (IOException notLinux) {
            return "";
        }
    }
}
