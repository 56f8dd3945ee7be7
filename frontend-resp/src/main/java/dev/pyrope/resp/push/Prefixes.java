package dev.pyrope.resp.push;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.NavigableMap;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** The prefixes that clients follow. One thread at a time changes them, and any may read. */
final class Prefixes {
    private final NavigableMap<String, Set<Tracker>> followers = new ConcurrentSkipListMap<>();

    int size() {
        return followers.size();
    }

    void add(String prefix, Tracker tracker) {
        followers
                .computeIfAbsent(prefix, unused -> ConcurrentHashMap.newKeySet())
                .add(tracker);
    }

    void remove(String prefix, Tracker tracker) {
        Set<Tracker> others = followers.get(prefix);
        if (others != null && others.remove(tracker) && others.isEmpty()) {
            followers.remove(prefix);
        }
    }

    Collection<Tracker> followers(String prefix) {
        return followers.getOrDefault(prefix, Set.of());
    }

    /**
     * Those that a key starts with. Writers ask with the key locked, so this goes down from the key in leaps: any prefix
     * below a neighbour that fails is also a prefix of what that neighbour and the key have in common.
     */
    List<String> of(String key) {
        List<String> found = new ArrayList<>();
        String below = followers.floorKey(key);
        while (below != null) {
            if (key.startsWith(below)) {
                found.add(below);
                below = followers.lowerKey(below);
            } else {
                below = followers.floorKey(commonStart(key, below));
            }
        }
        return found;
    }

    /** Neither starts with the other. */
    private static String commonStart(String one, String other) {
        int length = 0;
        while (one.charAt(length) == other.charAt(length)) {
            length++;
        }
        return one.substring(0, length);
    }
}
