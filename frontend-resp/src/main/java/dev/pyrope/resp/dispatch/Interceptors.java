package dev.pyrope.resp.dispatch;

import java.util.Arrays;
import java.util.stream.Stream;

/** A set of {@link Interceptor}s, which is usually empty. Safe from any thread. */
public final class Interceptors {
    static final Interceptor[] NONE = {};

    private volatile Interceptor[] all = NONE;

    Interceptors() {}

    /** Does nothing if it is there already. */
    public synchronized void add(Interceptor interceptor) {
        if (!Arrays.asList(all).contains(interceptor)) {
            all = Stream.concat(Arrays.stream(all), Stream.of(interceptor)).toArray(Interceptor[]::new);
        }
    }

    /** Like {@link #add}, ahead of the others. */
    public synchronized void addFirst(Interceptor interceptor) {
        if (!Arrays.asList(all).contains(interceptor)) {
            all = Stream.concat(Stream.of(interceptor), Arrays.stream(all)).toArray(Interceptor[]::new);
        }
    }

    public synchronized void remove(Interceptor interceptor) {
        all = Arrays.stream(all).filter(other -> !other.equals(interceptor)).toArray(Interceptor[]::new);
    }

    /** These and then the others, in an array that must not be changed. */
    Interceptor[] followedBy(Interceptors others) {
        Interceptor[] first = all;
        Interceptor[] second = others.all;
        if (first.length == 0 || second.length == 0) {
            return second.length == 0 ? first : second;
        }
        Interceptor[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
