package dev.pyrope.internal.keyspace;

/** A keyspace's name, and the contents that it stands for. Those change only in the store's exclusive mode. */
public final class Binding {
    /** A keyspace of this engine. */
    public interface Holder {
        Binding binding();
    }

    private static final String RESERVED_PREFIX = "pyrope.";

    private final Keyspaces table;
    private final String name;
    private final int number;
    private volatile Contents contents;
    private long generation;

    Binding(Keyspaces table, String name, int number, Contents contents) {
        this.table = table;
        this.name = name;
        this.number = number;
        contents.setOwner(number);
        this.contents = contents;
    }

    public String name() {
        return name;
    }

    /** Whether the keyspace holds a front end's own records, which are not the user's keys. */
    public boolean isReserved() {
        return name.startsWith(RESERVED_PREFIX);
    }

    /** Stands for the name, through every clear and swap. */
    public int number() {
        return number;
    }

    public Contents contents() {
        return contents;
    }

    /** How often the contents have been replaced. */
    public long generation() {
        return generation;
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean belongsTo(Keyspaces other) {
        return table == other;
    }

    void rebind(Contents other) {
        other.setOwner(number);
        generation++;
        contents = other;
    }
}
