package dev.pyrope.resp.rdb;

import java.util.List;

/** The ways in which a value may be encoded, each with the byte that announces it. */
public enum RdbType {
    STRING(0),
    LIST(1),
    SET(2),
    SORTED_SET_TEXT(3),
    HASH(4),
    SORTED_SET(5),
    HASH_ZIPMAP(9),
    LIST_ZIPLIST(10),
    SET_INTSET(11),
    SORTED_SET_ZIPLIST(12),
    HASH_ZIPLIST(13),
    LIST_QUICKLIST(14),
    STREAM_1(15),
    HASH_LISTPACK(16),
    SORTED_SET_LISTPACK(17),
    LIST_QUICKLIST_2(18),
    STREAM_2(19),
    HASH_WITH_EXPIRIES(24),
    HASH_LISTPACK_WITH_EXPIRIES(25);

    private static final int REDIS_7_0 = 10;
    private static final int REDIS_7_4 = 12;
    private static final List<RdbType> ALL = List.of(values());

    private final int code;

    RdbType(int code) {
        this.code = code;
    }

    public static RdbType of(int code) {
        for (RdbType type : ALL) {
            if (type.code == code) {
                return type;
            }
        }
        throw new RdbException("the type " + code + " is unknown");
    }

    /** The version of the format that a value with this first byte is written in, and the newest that it is read in. */
    static int version(int code) {
        return code == HASH_WITH_EXPIRIES.code || code == HASH_LISTPACK_WITH_EXPIRIES.code ? REDIS_7_4 : REDIS_7_0;
    }

    public int code() {
        return code;
    }
}
