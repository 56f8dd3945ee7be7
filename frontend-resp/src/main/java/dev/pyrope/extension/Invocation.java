package dev.pyrope.extension;

import dev.pyrope.Slice;
import dev.pyrope.StoreSession;

/**
 * One request for a module's command. This object, its session and its reply work only on the action's thread and until
 * the action returns; otherwise they throw {@link IllegalStateException}. Arguments are copies, and may be kept.
 */
public interface Invocation {
    /** The number of arguments, counting the command's name, which has the index 0. */
    int count();

    /** An argument's bytes. Its {@code toString} reads them as UTF-8. */
    Slice argument(int index);

    /** An argument as an integer. If it is none, this ends the command with Redis's error for that. */
    long integer(int index);

    /** An argument as a double, which may be infinite. If it is none, this ends the command with Redis's error for that. */
    double number(int index);

    /**
     * The client's database, narrowed to the command's keys. To use another key, or to change one that is only to be
     * read, throws {@link IllegalStateException}. So does all that reaches beyond keys: selecting, swapping, scanning,
     * counting, clearing, copying, moving, watching, batching, an exclusive transaction, lifting the data limit,
     * abandoning and closing.
     */
    StoreSession session();

    ReplyWriter reply();
}
