import org.jspecify.annotations.NullMarked;

/** Lists, hashes, sets, sorted sets, streams, places, bitmaps and HyperLogLogs in a store. Knows no protocol. */
@NullMarked
module dev.pyrope.objects {
    requires static transitive org.jspecify;
    requires transitive dev.pyrope;

    exports dev.pyrope.objects;

    provides dev.pyrope.ObjectType with
            dev.pyrope.objects.internal.list.ListType,
            dev.pyrope.objects.internal.hash.HashType,
            dev.pyrope.objects.internal.set.SetType,
            dev.pyrope.objects.internal.sorted.SortedSetType,
            dev.pyrope.objects.internal.stream.StreamType;
}
