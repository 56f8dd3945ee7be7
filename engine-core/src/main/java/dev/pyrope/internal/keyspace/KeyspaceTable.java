package dev.pyrope.internal.keyspace;

import java.util.List;

/**
 * All that {@link Keyspaces} knows, at one cut of the log.
 *
 * @param names in the order of their numbers
 * @param retired oldest first
 */
public record KeyspaceTable(List<Name> names, List<Retired> retired) {
    /** A new store's. */
    public static final KeyspaceTable EMPTY =
            new KeyspaceTable(List.of(new Name("0", 0, false, Counts.NONE)), List.of());

    /** A name, and the contents that it stands for. */
    public record Name(String name, int id, boolean wasEverWritten, Counts counts) {}

    /** An id that was cleared, which only records below a log address carry. */
    public record Retired(int id, long logTail) {}

    /** The same names with no keys. */
    public KeyspaceTable emptied() {
        return new KeyspaceTable(
                names.stream()
                        .map(name -> new Name(name.name, name.id, false, Counts.NONE))
                        .toList(),
                List.of());
    }
}
