package dev.pyrope.resp.commands;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What Linux reports about this process. On other systems the figures are absent. */
final class ProcessFigures {
    private static final Pattern RESIDENT = Pattern.compile("VmRSS:\\s*(\\d+) kB");

    /** Fields 14 and 15 of proc(5)'s stat, in hundredths of a second. Field 2 ends with the last parenthesis. */
    private static final Pattern TIMES = Pattern.compile("(?s).*\\)(?: \\S+){11} (\\d+) (\\d+) ");

    private ProcessFigures() {}

    static OptionalLong residentBytes() {
        Matcher resident = RESIDENT.matcher(read("status"));
        return resident.find() ? OptionalLong.of(Long.parseLong(resident.group(1)) * 1024) : OptionalLong.empty();
    }

    /** Processor time, by the names of INFO's fields. */
    static Map<String, BigDecimal> cpuSeconds() {
        Map<String, BigDecimal> seconds = new LinkedHashMap<>();
        Matcher times = TIMES.matcher(read("stat"));
        if (times.lookingAt()) {
            seconds.put("used_cpu_sys", new BigDecimal(times.group(2)).movePointLeft(2));
            seconds.put("used_cpu_user", new BigDecimal(times.group(1)).movePointLeft(2));
        }
        return seconds;
    }

    private static String read(String file) {
        try {
            return Files.readString(Path.of("/proc/self", file), ISO_8859_1);
        } catch (IOException notLinux) {
            return "";
        }
    }
}
