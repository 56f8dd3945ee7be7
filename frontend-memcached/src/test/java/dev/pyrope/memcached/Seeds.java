package dev.pyrope.memcached;

import java.util.Random;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Each test's randomness, which a failure can be replayed from with {@code -Dseed=N}. */
public final class Seeds implements BeforeEachCallback {
    public final Random random = new Random();

    @Override
    public void beforeEach(ExtensionContext test) {
        long seed = Long.getLong("seed", new Random().nextLong());
        System.out.println(test.getRequiredTestMethod().getName() + ": -Dseed=" + seed);
        random.setSeed(seed);
    }

    public String pick(String... choices) {
        return choices[random.nextInt(choices.length)];
    }

    public boolean oneIn(int odds) {
        return random.nextInt(odds) == 0;
    }

    /** This many characters of the alphabet. */
    public String text(String alphabet, int length) {
        char[] text = new char[length];
        for (int at = 0; at < length; at++) {
            text[at] = alphabet.charAt(random.nextInt(alphabet.length()));
        }
        return new String(text);
    }
}
