package dev.pyrope.lua;

import dev.pyrope.resp.RealRedis;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.Transcripts;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Each family's {@link Transcripts transcript}, against both servers. */
class TranscriptTest {
    static List<Path> families() throws IOException {
        return Transcripts.beside(TranscriptTest.class);
    }

    @ParameterizedTest
    @MethodSource("families")
    void pyropeGivesTheseReplies(Path family) throws IOException {
        try (TestServer server = new TestServer(new LuaAddon());
                RespClient client = server.connect()) {
            Transcripts.replay(family, client);
        }
    }

    @ParameterizedTest
    @MethodSource("families")
    void redisGivesTheSameReplies(Path family, @TempDir Path directory) throws IOException {
        try (RealRedis redis = new RealRedis(directory);
                RespClient client = redis.connect()) {
            Transcripts.replay(family, client);
        }
    }
}
