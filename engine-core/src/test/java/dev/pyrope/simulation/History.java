package dev.pyrope.simulation;

import dev.pyrope.simulation.State.Place;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Each state that a store has been in, and how many of them it has promised to get through a crash. */
final class History {
    private final List<State> states = new ArrayList<>();
    private int acknowledged;

    History(State first) {
        states.add(first);
    }

    State latest() {
        return states.get(position());
    }

    /** The number of the latest state. */
    int position() {
        return states.size() - 1;
    }

    void add(State state) {
        states.add(state);
    }

    /** No crash may take the store to a state before this one. */
    void acknowledge(int position) {
        acknowledged = Math.max(acknowledged, position);
    }

    /**
     * Forgets what a crash has undone, and returns how many changes that was.
     *
     * @throws AssertionError unless the recovered state is the acknowledged one or a later one
     */
    int rewindTo(State recovered, long now) {
        int match = lastMatch(recovered, now);
        if (match < 0) {
            throw new AssertionError("The store recovered to a state that it was never in. " + nearest(recovered, now));
        }
        if (match < acknowledged) {
            throw new AssertionError(
                    "The store lost acknowledged changes: it recovered to state %d, not one of %d to %d"
                            .formatted(match, acknowledged, position()));
        }
        int undone = position() - match;
        states.subList(match + 1, states.size()).clear();
        return undone;
    }

    void checkIsLatest(State found, long now) {
        if (!latest().differences(found, now).isEmpty()) {
            throw new AssertionError("The store is not in its latest state. " + nearest(found, now));
        }
    }

    /** Neighbouring states differ little, so a place that ruled out one is the first to be tried in the next. */
    private int lastMatch(State found, long now) {
        Place suspect = new Place(0, 0);
        for (int number = position(); number >= 0; number--) {
            State state = states.get(number);
            if (Objects.equals(state.get(suspect, now), found.get(suspect, now))) {
                List<Place> differences = state.differences(found, now);
                if (differences.isEmpty()) {
                    return number;
                }
                suspect = differences.get(0);
            }
        }
        return -1;
    }

    private String nearest(State found, long now) {
        int number = IntStream.iterate(position(), at -> at >= 0, at -> at - 1)
                .boxed()
                .min(Comparator.comparingInt(
                        at -> states.get(at).differences(found, now).size()))
                .orElseThrow();
        State state = states.get(number);
        List<Place> differences = state.differences(found, now);
        return "The nearest is state %d (acknowledged %d, latest %d), with %d differences at time %d:%n"
                        .formatted(number, acknowledged, position(), differences.size(), now)
                + differences.stream()
                        .limit(5)
                        .map(place -> place + " is " + found.get(place, now) + ", not " + state.get(place, now))
                        .collect(Collectors.joining("\n"));
    }
}
