package dev.pyrope.bench.engine;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import dev.pyrope.bench.method.Dataset;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** The terms that make the comparison fair hold for every contender. */
@ParameterizedClass
@EnumSource(Contender.class)
class ContenderTest {
    private static final int KEYS = 2000;

    @Parameter
    Contender contender;

    private Contender.Instance instance;
    private Client client;

    @BeforeEach
    void open() {
        instance = contender.open(KEYS);
        client = instance.clients().get();
    }

    @AfterEach
    void close() {
        instance.close().run();
    }

    @Test
    void holdsEveryKeyThroughAllOperations() {
        Driver driver = new Driver(instance.clients().get(), KEYS);
        driver.load();
        for (int i = 0; i < 500; i++) {
            driver.upsert();
            driver.read();
            driver.readBatch();
        }
        IntStream.range(0, KEYS).forEach(number -> {
            String digits = Integer.toString(Dataset.MAX_KEYS + number).substring(1);
            assertThat(read("key:0000" + digits)).isEqualTo(digits + "v".repeat(24));
        });
    }

    @Test
    void storesItsOwnCopies() {
        byte[] key = Dataset.FIRST_KEY.getBytes(US_ASCII);
        byte[] value = Dataset.FIRST_VALUE.getBytes(US_ASCII);
        client.upsert(key, value);
        Arrays.fill(key, (byte) 0);
        Arrays.fill(value, (byte) 0);
        assertThat(read(Dataset.FIRST_KEY)).isEqualTo(Dataset.FIRST_VALUE);
    }

    @Test
    void aMissingOrWrongValueEndsTheRun() {
        Driver driver = new Driver(client, 1);
        assertThatIllegalStateException().isThrownBy(driver::read).withMessageContaining(Dataset.FIRST_KEY);
        client.upsert(Dataset.FIRST_KEY.getBytes(US_ASCII), new byte[32]);
        assertThatIllegalStateException().isThrownBy(driver::readBatch).withMessageContaining(Dataset.FIRST_KEY);
    }

    private String read(String key) {
        byte[] value = new byte[32];
        assertThat(client.read(key.getBytes(US_ASCII), value)).as(key).isTrue();
        return new String(value, US_ASCII);
    }
}
