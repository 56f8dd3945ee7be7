package dev.pyrope.resp.commands.admin;

import java.util.Locale;
import java.util.stream.Stream;

/** The lines of one section of INFO. */
final class InfoFields {
    private final StringBuilder text = new StringBuilder();

    /** Such as 1.50M. */
    static String forPeople(long bytes) {
        int power = (Long.SIZE - 1 - Long.numberOfLeadingZeros(bytes | 1)) / 10;
        return power == 0
                ? bytes + "B"
                : hundredths(Math.scalb((double) bytes, -10 * power)) + "KMGTPE".charAt(power - 1);
    }

    static String hundredths(double number) {
        return String.format(Locale.ROOT, "%.2f", number);
    }

    InfoFields add(String name, Object value) {
        text.append(name)
                .append(':')
                .append(value.toString().replace('\r', ' ').replace('\n', ' '))
                .append("\r\n");
        return this;
    }

    InfoFields addSwitch(String name, boolean isOn) {
        return add(name, isOn ? 1 : 0);
    }

    /** Adds the number, and a second field for people. */
    InfoFields addSize(String name, long bytes) {
        return add(name, bytes).add(name + "_human", forPeople(bytes));
    }

    /** Adds counts of what never happens here, such as forks, which tools expect to find. */
    InfoFields addZeros(String... names) {
        Stream.of(names).forEach(name -> add(name, 0));
        return this;
    }

    @Override
    public String toString() {
        return text.toString();
    }
}
