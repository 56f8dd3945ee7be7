package dev.pyrope.memcached;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.StorageException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class StateFileTest {
    @TempDir
    Path directory;

    @Test
    void aDraftThatACrashLeftIsIgnoredAndReplaced() throws IOException {
        StateFile state = new StateFile(directory);
        Path draft = Files.writeString(directory.resolve("memcached-state.new"), "torn".repeat(100));
        assertThat(state.read()).isNull();

        state.write(new byte[] {1, 2, 3});

        assertThat(state.read()).containsExactly(1, 2, 3);
        assertThat(draft).doesNotExist();
    }

    @Test
    void anyChangedByteOrCutIsDamageAndNamesTheFile() throws IOException {
        new StateFile(directory).write(new byte[] {1, 2, 3});
        byte[] sound = Files.readAllBytes(directory.resolve("memcached-state"));
        assertThat(sound).hasSize(15).startsWith("PYROPEMC\1\2\3".getBytes(US_ASCII));

        for (int at = 0; at < sound.length; at++) {
            byte[] changed = sound.clone();
            changed[at] ^= 1;
            assertDamaged(changed);
            assertDamaged(Arrays.copyOf(sound, at));
        }
    }

    private void assertDamaged(byte[] bytes) throws IOException {
        Path file = Files.write(directory.resolve("memcached-state"), bytes);
        assertThatExceptionOfType(StorageException.class)
                .isThrownBy(new StateFile(directory)::read)
                .withMessageStartingWith(file + " is damaged");
    }
}
