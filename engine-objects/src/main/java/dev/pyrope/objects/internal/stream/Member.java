package dev.pyrope.objects.internal.stream;

/** A consumer in a {@link Group}. */
final class Member {
    /** This object, its footprint, its boxed number, its name, its nodes in the group's two trees, and its table. */
    private static final int OVERHEAD = 48 + 24 + 24 + Footprint.ARRAY + 2 * Footprint.NODE + IdTable.OVERHEAD;

    final byte[] name;

    /** Stands for the consumer in the group's pending rows. */
    final long number;

    final Footprint footprint;

    /** The IDs of its pending entries, and no other cells. */
    final IdTable pending;

    long seenAt;
    boolean removed;

    Member(byte[] name, long number, Footprint group) {
        this.name = name;
        this.number = number;
        footprint = new Footprint(group, (long) OVERHEAD + name.length);
        pending = new IdTable(2, footprint);
    }
}
