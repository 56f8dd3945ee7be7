package dev.pyrope.resp.commands.string;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.ServerFixture;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class EtagCommandsTest extends ServerFixture {
    private static final String WRONG_TYPE = "-WRONGTYPE Operation against a key holding the wrong kind of value";

    @Test
    void eachWriteMovesTheEtagOn() throws IOException {
        expect("""
                GETWITHETAG k => $-1
                GETIFNOTMATCH k 0 => $-1
                SET k plain => +OK
                GETWITHETAG k => *[:0 $"plain"]
                SETWITHETAG k one => :1
                SETWITHETAG k a-value-that-needs-a-larger-record => :2
                SETWITHETAG k three => :3
                GETIFNOTMATCH k 3 => *[:3 $-1]
                GETIFNOTMATCH k 2 => *[:3 $"three"]
                """);
    }

    @Test
    void conditionsDecideOnlyForAKeyThatExists() throws IOException {
        expect("""
                SETIFMATCH k a 7 => *[:8 $-1]
                SETIFMATCH k b 7 => *[:8 $"a"]
                SETIFMATCH k b 9 noget => *[:8 $-1]
                SETIFMATCH k b 8 => *[:9 $-1]
                SETIFGREATER k c 9 => *[:9 $"b"]
                SETIFGREATER k c 20 => *[:20 $-1]
                DELIFGREATER k 20 => :0
                DELIFGREATER k 21 => :1
                DELIFGREATER k 21 => :0
                SETIFGREATER k d 0 => *[:0 $-1]
                SETIFMATCH k e 0 => *[:1 $-1]
                SETIFGREATER k f 9223372036854775807 => *[:9223372036854775807 $-1]
                SETWITHETAG k g => :0
                """);
    }

    @Test
    void onlyTheConditionalWritesKeepAnExpiry() throws IOException {
        expect("""
                SETWITHETAG k a EX 1000 => :1
                SETIFMATCH k b 1 => *[:2 $-1]
                PERSIST k => :1
                SETIFGREATER k c 5 NOGET PX 1000000 => *[:5 $-1]
                EXPIRE k 1000 NX => :0
                SETWITHETAG k d => :6
                TTL k => :-1
                """);
    }

    @Test
    void otherCommandsLeaveNoStaleEtag() throws IOException {
        expect("""
                SETWITHETAG k 1 => :1
                INCR k => :2
                APPEND k 00000000000000000000 => :21
                SETBIT k 7 1 => :0
                SETBIT k 7 1 => :1
                EXPIRE k 1000 => :1
                RENAME k renamed => +OK
                COPY renamed k => :1
                GETWITHETAG k => *[:4 $"300000000000000000000"]
                SET k v KEEPTTL => +OK
                GETWITHETAG k => *[:0 $"v"]
                SET renamed v => +OK
                GETWITHETAG renamed => *[:0 $"v"]
                """);
    }

    @Test
    void aCollectionCanOnlyBeReplaced() throws IOException {
        client.call("RPUSH", "k", "a");
        assertThat(client.pipeline("GETWITHETAG k", "GETIFNOTMATCH k 0")).containsOnly(WRONG_TYPE);
        expect("""
                DELIFGREATER k 1 => :0
                EXPIRE k 1000 => :1
                SETIFMATCH k v 4 => *[:5 $-1]
                TTL k => :-1
                """);
    }

    @Test
    void badArgumentsWriteNothing() throws IOException {
        expect("""
                SETIFMATCH k v -1 => -ETAG must be a numerical value greater than or equal to 0
                GETIFNOTMATCH k x => -ETAG must be a numerical value greater than or equal to 0
                SETWITHETAG k v NOGET => -ERR syntax error
                SETWITHETAG k v EX => -ERR syntax error
                SETWITHETAG k v EX 0 => -ERR invalid expire time in 'setwithetag' command
                SETIFGREATER k v 1 EX 1 PX 1 => -ERR syntax error
                SETIFGREATER k v 1 NOGET NOGET => -ERR syntax error
                EXISTS k => :0
                """);
    }

    private void expect(String transcript) throws IOException {
        for (String line : transcript.lines().toList()) {
            String[] step = line.split(" => ", 2);
            assertThat(client.pipeline(step[0])).as(step[0]).containsExactly(step[1]);
        }
    }
}
