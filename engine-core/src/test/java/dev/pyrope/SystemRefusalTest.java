package dev.pyrope;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class SystemRefusalTest {
    @Test
    @EnabledOnOs(OS.LINUX)
    void aWriteThatTheBudgetAllowsAndTheSystemRefusesFailsWithTheCause() throws Exception {
        Process limited = new ProcessBuilder(
                        "sh",
                        "-c",
                        "ulimit -d 480000 && exec \"$0\" -Xmx32m -XX:+UseSerialGC -cp \"$1\" \"$2\"",
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        System.getProperty("java.class.path"),
                        Oversized.class.getName())
                .redirectErrorStream(true)
                .start();
        try {
            assertThat(new String(limited.getInputStream().readAllBytes(), UTF_8))
                    .contains("StoreFullException", "the system gave it no more memory");
        } finally {
            limited.destroyForcibly();
        }
    }

    static final class Oversized implements Writer {
        public static void main(String[] args) {
            try (Store store = Store.builder().memory(64L << 30).open()) {
                store.openSession().upsert(Slice.of("key"), new Oversized());
            }
        }

        @Override
        public void shape(Shape shape) {
            shape.length(Value.MAX_LENGTH);
        }

        @Override
        public void initial(MutableValue value) {}
    }
}
