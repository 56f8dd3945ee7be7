package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.server.startup.StartFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.net.UnixDomainSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.SocketChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Users in the configuration, from the start through CONFIG REWRITE to the next start. */
class DeclaredUsersTest {
    @TempDir
    private Path directory;

    @Test
    void usersAndPasswordsSurviveARewrite() throws Exception {
        Path file = Files.writeString(directory.resolve("redis.conf"), """
                requirepass old
                user ann on ">sé cret" ~a* +get (~b* +set)
                user bob on nopass
                """);
        try (LocalServer server = start(file)) {
            assertThat(send(
                            "AUTH old",
                            "ACL DELUSER bob",
                            "ACL SETUSER ann ~é",
                            "CONFIG SET requirepass new",
                            "CONFIG REWRITE"))
                    .containsExactly("+OK", ":1", "+OK", "+OK", "+OK");
            assertThat(server.log()).doesNotContain("cret");
        }
        assertThat(Files.readString(file)).doesNotContain("cret", "bob");
        try (LocalServer server = start(file)) {
            assertThat(send("PING", "AUTH new", "AUTH ann 'sé cret'", "GET é", "SET b 1", "SET a 1"))
                    .extracting(reply -> reply.split(" ", -1)[0])
                    .containsExactly("-NOAUTH", "+OK", "+OK", "$-1", "+OK", "-NOPERM");
            assertThat(server.log()).doesNotContain("no password");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            user ann on secret          | line 1): Syntax error
            user ann >secret +nosuch    | operation '+nosuch': Unknown command
            user ann;user ann >secret   | line 2): Duplicate user
            user ann;aclfile users.acl  | keep them in one of the two
            aclfile users.acl           | users.acl': No such file
            """)
    void usersThatCannotBeReadStopTheStart(String lines, String message) throws IOException {
        Path file = Files.writeString(directory.resolve("redis.conf"), lines.replace(';', '\n'));

        assertThatThrownBy(() -> start(file).close())
                .hasCauseInstanceOf(StartFailure.class)
                .hasMessageContaining(message)
                .hasMessageNotContaining("secret");
    }

    private LocalServer start(Path file) throws StartFailure {
        return new LocalServer(List.of(file.toString()), directory, "--port=0", "--unixsocket=socket");
    }

    /** Each request gets a reply of one line. */
    private List<String> send(String... requests) throws IOException {
        try (SocketChannel socket = SocketChannel.open(UnixDomainSocketAddress.of(directory.resolve("socket")))) {
            socket.write(ByteBuffer.wrap((String.join("\r\n", requests) + "\r\n").getBytes(StandardCharsets.UTF_8)));
            return new BufferedReader(Channels.newReader(socket, StandardCharsets.UTF_8))
                    .lines()
                    .limit(requests.length)
                    .toList();
        }
    }
}
