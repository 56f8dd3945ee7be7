package dev.pyrope.objects.internal.stream;

import dev.pyrope.ByteSource;
import dev.pyrope.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * A stream's logged operations: a code, then what the table shows. An ID is two numbers; a group or a consumer is its
 * name. Each makes the stream exist.
 *
 * <pre>
 *  1  add to the last block    ID | strings | string...
 *  2  add in a new block       ID | strings | string...
 *  3  remove                   ID
 *  4  trim                     entries
 *  5  set history              last added ID | entries added | greatest removed ID
 *  6  add group                group
 *  7  remove group             group
 *  8  seek                     group | last delivered ID | entries read + 1
 *  9  add consumer             group | consumer | seen at
 * 10  remove consumer          group | consumer
 * 11  deliver                  group | consumer | entries | delivered at
 * 12  pass (nothing pending)   group | entries
 * 13  claim                    group | consumer | ID | delivered at | deliveries
 * 14  acknowledge              group | ID
 * </pre>
 */
final class Operations {
    static final int ADD = 1;
    static final int ADD_IN_NEW_BLOCK = 2;
    static final int REMOVE = 3;
    static final int TRIM = 4;
    static final int SET_HISTORY = 5;
    static final int ADD_GROUP = 6;
    static final int REMOVE_GROUP = 7;
    static final int SEEK = 8;
    static final int ADD_CONSUMER = 9;
    static final int REMOVE_CONSUMER = 10;
    static final int DELIVER = 11;
    static final int PASS = 12;
    static final int CLAIM = 13;
    static final int ACKNOWLEDGE = 14;

    private Operations() {}

    static void apply(StreamData stream, ByteSource source) {
        int code = source.getByte();
        switch (code) {
            case ADD, ADD_IN_NEW_BLOCK -> stream.add(Packing.getId(source), strings(source), code != ADD);
            case REMOVE -> stream.remove(Packing.getId(source));
            case TRIM -> stream.entries.removeFirst(source.getNumber());
            case SET_HISTORY -> stream.setHistory(Packing.getId(source), source.getNumber(), Packing.getId(source));
            case ADD_GROUP -> stream.addGroup(Packing.getBytes(source));
            case REMOVE_GROUP -> stream.removeGroup(Packing.getBytes(source));
            case SEEK -> group(stream, source).seek(Packing.getId(source), source.getNumber() - 1);
            case ADD_CONSUMER -> group(stream, source).addMember(Packing.getBytes(source), source.getNumber());
            case REMOVE_CONSUMER -> group(stream, source).removeMember(Packing.getBytes(source));
            case DELIVER -> {
                Group group = group(stream, source);
                Member member = member(group, source);
                stream.deliver(group, source.getNumber(), member, source.getNumber(), () -> {});
            }
            case PASS -> stream.deliver(group(stream, source), source.getNumber(), null, 0, () -> {});
            case CLAIM -> {
                Group group = group(stream, source);
                group.claim(member(group, source), Packing.getId(source), source.getNumber(), source.getNumber());
            }
            case ACKNOWLEDGE -> group(stream, source).acknowledge(Packing.getId(source));
            default -> throw new IllegalArgumentException("A stream has no operation " + code);
        }
        stream.exists = true;
    }

    private static List<Slice> strings(ByteSource source) {
        List<Slice> strings = new ArrayList<>();
        for (long left = source.getNumber(); left > 0; left--) {
            strings.add(source.getSlice());
        }
        return strings;
    }

    private static Group group(StreamData stream, ByteSource source) {
        return Objects.requireNonNull(stream.groups.get(Packing.getBytes(source)), "The stream lacks a logged group");
    }

    private static Member member(Group group, ByteSource source) {
        return Objects.requireNonNull(group.members.get(Packing.getBytes(source)), "The group lacks a logged consumer");
    }
}
