package dev.pyrope.server.memcached;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.server.startup.StartFailure;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PasswordFileTest {
    @TempDir
    Path directory;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void readsTheSameHoweverItWasSaved(String encoding) throws Exception {
        String text = "# old:password\nann:a:b #c\n\n  zoë:pässword";
        for (String mark : List.of("", "\uFEFF")) {
            for (String ending : List.of("\n", "\r\n", "\r")) {
                assertThat(read(mark + text.replace("\n", ending), Charset.forName(encoding)))
                        .containsExactly(new Credential("ann", "a:b #c"), new Credential("zoë", "pässword"));
            }
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "hunter2",
                ":hunter2",
                "bob:",
                "bob: hunter2",
                "bob:hunter2 ",
                "bob :hunter2",
                "\"bob:hunter2\"",
                "bob:hunter2é",
                "bob:hunter2\032"
            })
    void aDoubtfulLineIsNamedAndNotShown(String line) {
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> read("ann:secret\n" + line + "\n", ISO_8859_1))
                .withMessageContaining("passwords, line 2: ")
                .withMessageNotContaining("hunter2");
    }

    @Test
    void aFileWithNobodyInItDoesNotTurnPasswordsOff() {
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> read("# nobody yet\n\n", ISO_8859_1))
                .withMessageContaining("nobody could log in");
    }

    private List<Credential> read(String text, Charset charset) throws Exception {
        return PasswordFile.read(
                Files.writeString(directory.resolve("passwords"), text, charset).toString());
    }
}
