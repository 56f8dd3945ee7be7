package dev.pyrope.extension;

import dev.pyrope.ObjectType;
import java.util.function.Consumer;

/**
 * Takes what a module offers, during {@link Extension#load} only. A definition that is not valid causes an
 * {@link IllegalArgumentException}.
 */
public interface Registry {
    /** Lets keys hold objects of a type, whose name is the module's, a colon, and a word: {@code acme:filter}. */
    void objectType(ObjectType<?> type);

    /**
     * Starts the definition of a command, which {@link Definition#runs} ends.
     *
     * @param name up to 64 letters, digits, dots, dashes and underscores; clients may send it in any case
     * @param arity the number of arguments, counting the name; or minus the least number
     */
    Definition command(String name, int arity);

    /**
     * A command's keys and action. Keys are given by their index among the arguments, where the name is 0, and must be
     * among those that every request has. ACLs, locks, prefetching and COMMAND all go by them.
     */
    interface Definition {
        /** The argument is a key that the command may read. */
        Definition reads(int index);

        /** The argument is a key that the command may read and change. */
        Definition writes(int index);

        /** This argument and all after it are keys that the command may read. */
        Definition readsFrom(int index);

        /** This argument and all after it are keys that the command may read and change. */
        Definition writesFrom(int index);

        /**
         * Runs the command on a worker thread, where it may take its time, and in no transaction. Each of its operations
         * is atomic by itself. Inside MULTI or a script it has the store to itself.
         */
        Definition withoutLocks();

        /**
         * Gives COMMAND DOCS the command's arguments and a sentence about it.
         *
         * @param syntax made of {@code WORD}, {@code value}, {@code [optional]}, {@code <one|other>} and {@code many...}
         */
        Definition describe(String syntax, String summary);

        /**
         * Sets what the command does. The action runs once for each request, on many threads at a time, and writes
         * exactly one reply or throws. Unless it runs {@link #withoutLocks}, it is a transaction over its keys, on a
         * thread that serves other clients too, so it must be short and never wait. What it wrote before it threw is
         * kept.
         */
        void runs(Consumer<Invocation> action);
    }
}
