package dev.pyrope.resp.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Store;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.text.Utf8;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class AclFileTest {
    private static final String USERS = "user ann on >sécret ~a:* +get +psync -debug (%R~b:* +@hash)\nuser bob off\n";

    private Path file;

    @AutoClose
    private TestServer server;

    @AutoClose
    private RespClient client;

    @BeforeEach
    void start(@TempDir Path directory) throws IOException {
        file = Files.writeString(directory.resolve("users.acl"), USERS);
        server = serve();
        client = server.connect();
        assertThat(client.call("AUTH", "door"))
                .as("requirepass holds while the file has no default user")
                .isEqualTo("+OK");
    }

    @Test
    void whatIsSavedLoadsTheSameAndOnlyTheDefaultUserStaysConnected() throws IOException {
        client.call(
                "ACL",
                "SETUSER",
                "cy",
                "on",
                ">other",
                "~\u00ff\"*",
                "&news",
                "+@all",
                "-config|set",
                "-select",
                "+select|1");
        client.call("ACL", "SETUSER", "dee", "%R~*", "%W~*", "~a");
        String before = client.call("ACL", "LIST");
        try (RespClient ann = server.connect()) {
            assertThat(ann.call("AUTH", "ann", Utf8.encode("sécret"))).isEqualTo("+OK");

            assertThat(client.pipeline("ACL SAVE", "ACL DELUSER cy", "ACL LOAD", "ACL LIST"))
                    .containsExactly("+OK", ":1", "+OK", before);
            assertThat(ann.readToEnd()).isEmpty();
        }
        assertThat(AclFile.read(file)).noneMatch(line -> line.contains("other"));
    }

    @Test
    void anyEditorsFileGivesTheSameUsers() throws IOException {
        String before = client.call("ACL", "LIST");
        String typed =
                "\uFEFF# Who may come in\r\n\r\n" + USERS.replace(" ", " \t").replace("\n", " \r\n");
        for (String encoding : List.of("UTF-8", "UTF-16LE", "UTF-16BE")) {
            Files.writeString(file, typed, Charset.forName(encoding));

            assertThat(client.pipeline("ACL LOAD", "ACL LIST")).containsExactly("+OK", before);
        }
    }

    @Test
    void aFaultNamesItsLineAndChangesNothing() throws IOException {
        String before = client.call("ACL", "LIST");
        Files.writeString(
                file,
                "user cy on\n>secret\nuser dee secret\nuser cy\nuser eve +nosuch\nuser fay (~a >secret\nuser gus <secret\n");

        assertThat(client.call("ACL", "LOAD"))
                .contains(
                        ":2 should start with user",
                        ":3: Syntax error",
                        "Duplicate user 'cy' found on line 4",
                        ":5: Error in applying operation '+nosuch'",
                        ":6: Unmatched parenthesis",
                        ":7: The password",
                        "no change")
                .doesNotContain("secret");
        assertThat(client.call("ACL", "LIST")).isEqualTo(before);
        assertThatThrownBy(this::serve).hasMessageContaining(":3: Syntax error");
        Files.delete(file);
        assertThatThrownBy(this::serve).hasMessageContaining("No such file");
    }

    @Test
    void aUserThatCouldNotBeReadBackIsNotSaved() throws IOException {
        client.call("ACL", "SETUSER", "", "on");

        assertThat(client.call("ACL", "SAVE")).contains("can't be written");
        assertThat(file).content(Charset.forName("UTF-8")).isEqualTo(USERS);
    }

    private TestServer serve() throws IOException {
        return new TestServer(
                Store.builder().memory(16 << 20),
                1,
                Map.of("aclfile", file.toString(), "requirepass", "door", "appendonly", "no", "save", ""));
    }
}
