package dev.pyrope.simulation;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;

/** How often runs met each situation. A simulation proves nothing about one that it never reaches. */
final class Coverage {
    private final Map<String, Integer> counts = new ConcurrentSkipListMap<>();

    void note(String situation) {
        counts.merge(situation, 1, Integer::sum);
    }

    void noteIf(boolean happened, String situation) {
        if (happened) {
            note(situation);
        }
    }

    Set<String> situations() {
        return counts.keySet();
    }

    @Override
    public String toString() {
        return counts.entrySet().stream()
                .map(entry -> "%8d  %s".formatted(entry.getValue(), entry.getKey()))
                .collect(Collectors.joining("\n"));
    }
}
