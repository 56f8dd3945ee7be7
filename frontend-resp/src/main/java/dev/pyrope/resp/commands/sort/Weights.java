package dev.pyrope.resp.commands.sort;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.wire.Doubles;
import dev.pyrope.resp.wire.ErrorReply;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Orders elements by their weights, as numbers or as bytes. */
final class Weights {
    /** A missing weight is 0 as a number, and comes before all others as bytes. */
    private static final class Weighed {
        final byte[] element;
        final byte @Nullable [] bytes;
        final double number;

        Weighed(byte[] element, byte @Nullable [] weight, boolean alphabetical) {
            this.element = element;
            bytes = alphabetical ? weight : null;
            number = alphabetical || weight == null ? 0 : parse(weight);
        }
    }

    private static final Comparator<Weighed> BY_BYTES = (one, other) -> Arrays.compareUnsigned(one.bytes, other.bytes);

    private static final Comparator<Weighed> BY_NUMBER = (one, other) -> one.number == other.number
            ? Arrays.compareUnsigned(one.element, other.element)
            : Double.compare(one.number, other.number);

    private Weights() {}

    /** Sorts in place. Elements of equal bytes for a weight stay in their order. */
    static void sort(
            List<byte[]> elements,
            Function<byte[], byte @Nullable []> weigher,
            boolean alphabetical,
            boolean descending) {
        Weighed[] weighed = new Weighed[elements.size()];
        Arrays.setAll(
                weighed, index -> new Weighed(elements.get(index), weigher.apply(elements.get(index)), alphabetical));
        Comparator<Weighed> order = alphabetical ? BY_BYTES : BY_NUMBER;
        Arrays.sort(weighed, descending ? order.reversed() : order);
        for (int index = 0; index < weighed.length; index++) {
            elements.set(index, weighed[index].element);
        }
    }

    private static double parse(byte[] weight) {
        double number = Doubles.parseLeniently(weight, 0, weight.length);
        if (Double.isNaN(number) || isOutOfRange(weight, number)) {
            throw new ErrorReply("ERR One or more scores can't be converted into double");
        }
        return number;
    }

    /** Whether the text stands for something too large for a double, or too small for its full precision. */
    private static boolean isOutOfRange(byte[] weight, double number) {
        if (number != 0 && !Double.isInfinite(number)) {
            return Math.abs(number) < Double.MIN_NORMAL;
        }
        String text = new String(weight, ISO_8859_1);
        int zero = text.indexOf(0);
        byte[] bare = (zero < 0 ? text : text.substring(0, zero)).stripLeading().getBytes(ISO_8859_1);
        return bare.length > 0 && Double.isNaN(Doubles.parse(bare, 0, bare.length));
    }
}
