package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.net.Listeners;
import dev.pyrope.resp.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
    static final Machine MACHINE = new Machine(4, 8L << 30, 20_000);

    static Configuration parse(String... arguments) throws StartFailure {
        return Configuration.parse(List.of(arguments), MACHINE);
    }

    @Test
    void defaultsFollowTheMachineAndStayOnLoopback() throws Exception {
        Configuration configuration = parse();

        assertThat(configuration.values())
                .containsEntry("memory", "4294967296")
                .containsEntry("io-threads", "4")
                .containsEntry("proto-max-bulk-len", "536870912")
                .containsEntry("save", "")
                .containsEntry("appendonly", "no")
                .containsEntry("dir", Path.of("").toAbsolutePath().toString());
        assertThat(configuration.warnings()).isEmpty();
        Listeners listeners = Addresses.listeners(configuration);
        assertThat(Addresses.describe(listeners.tcp().get(0))).isEqualTo("127.0.0.1:6379");
        assertThat(Addresses.reachBeyondLoopback(listeners)).isFalse();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --port 7000                      | port               | 7000
            --PORT=7000                      | port               | 7000
            --port 1 --port 2                | port               | 2
            --bind 127.0.0.1 -::1 --port 1   | bind               | 127.0.0.1 -::1
            --unixsocketperm 0770            | unixsocketperm     | 770
            --loglevel WARNING               | loglevel           | warning
            --transport io_uring             | transport          | io_uring
            --proto-max-bulk-len 2m          | proto-max-bulk-len | 2000000
            --proto-max-bulk-len 2MB         | proto-max-bulk-len | 2097152
            --page 2m                        | page               | 2097152
            --memory 1g                      | memory             | 1073741824
            --maxmemory 1g                   | memory             | 1000000000
            --maxmemory 6gb                  | memory             | 6442450944
            --maxmemory 1gb --memory 2g      | memory             | 1073741824
            --maxmemory 1gb --memory 64m     | memory             | 67108864
            --save 60 1 --save               | save               | ''
            --appendonly yes --appendonly no | appendonly         | no
            --appendfsync always             | appendfsync        | always
            """)
    void flagsSetOptions(String flags, String option, String value) throws Exception {
        assertThat(parse(flags.split(" ")).values()).containsEntry(option, value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --prot 1                          | --prot: unknown option; the nearest is --port
            --mem 1g                          | --mem: unknown option; the nearest is --memory
            --maxmemory-polcy x               | --maxmemory-polcy: unknown option; the nearest is --maxmemory-policy
            -p 1                              | unexpected argument '-p'; flags start with --
            --port                            | --port: needs a value
            --port 1 2                        | --port: takes one value, not 2
            --port x                          | --port: can't be 'x': argument couldn't be parsed into an integer
            --port 65536                      | argument must be between 0 and 65535 inclusive
            --port 9999999999999999999        | argument must be between 0 and 65535 inclusive
            --memory 1.5g                     | argument must be a memory value
            --memory 99999999999t             | argument must be between 0 and
            --memory 1m                       | argument must be 0 or at least 16mb
            --page 3m                         | argument must be a power of two
            --unixsocketperm 778              | argument must be an octal number
            --no-obj                          | --no-obj: Pyrope has one store for all types; size it with --memory
            --obj-log-memory 1g               | size it with --memory
            --appendonly yes                  | holds data in memory only
            --save 60 1                       | holds data in memory only
            --save 60                         | Invalid save parameters
            --maxmemory-policy allkeys-lru    | can't evict keys
            --requirepass secret              | --requirepass: Pyrope has no passwords
            --user default on >secret         | --user: Pyrope has no users or passwords
            --replicaof localhost 6379        | no replication
            --cluster-enabled yes             | no cluster mode
            --tls-port 6380                   | no TLS
            --daemonize yes                   | stays in the foreground
            --port 0                          | there is nowhere to listen
            --bind * --protected-mode yes     | bind to loopback, or set protected-mode to no
            --bind 1:2                        | can't bind to '1:2'
            --dir pom.xml                     | pom.xml is not a directory
            """)
    void whatCannotBeHonouredStopsTheStart(String flags, String message) {
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> Addresses.listeners(parse(flags.split(" "))))
                .withMessageContaining(message)
                .withMessageNotContaining("secret");
    }

    @Test
    void redisOptionsThatAskForNothingMissingAreNamedAndIgnored() throws Exception {
        Configuration configuration =
                parse("--appendonly", "no", "--save", "", "--requirepass", "", "--hz", "20", "--protected-mode", "yes");

        assertThat(configuration.warnings())
                .containsExactly("These Redis options have no effect here: requirepass, hz");
        assertThat(Addresses.listeners(configuration).tcp()).isNotEmpty();
    }

    @Test
    void flagsOverruleTheFileEvenWhereItWouldBeRefused(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("redis.conf"), "port 1\ntimeout 2\nsave 60 1\ndaemonize yes\n");

        Configuration configuration = parse(file.toString(), "--port", "3", "--save", "", "--daemonize", "no");

        assertThat(configuration.values()).containsEntry("port", "3").containsEntry("timeout", "2");
        assertThat(configuration.file()).isEqualTo(file.toString());
    }

    @Test
    void aRelativeSocketLiesInDir(@TempDir Path directory) throws Exception {
        Listeners listeners =
                Addresses.listeners(parse("--port", "0", "--unixsocket", "s", "--dir", directory.toString()));

        assertThat(listeners.tcp()).isEmpty();
        assertThat(listeners.unixSocket()).isEqualTo(directory.resolve("s"));
    }

    @Test
    void maxclientsFitsTheLimitOnOpenFiles() throws Exception {
        Configuration configuration = Configuration.parse(List.of(), new Machine(1, 1L << 30, 1024));

        assertThat(configuration.maxConnections()).isEqualTo(989);
        assertThat(configuration.warnings()).singleElement().asString().contains("lowered to 989");
        assertThatThrownBy(() -> configuration.set(Map.of("maxclients", "990"))).hasMessageEndingWith("try with 989");
    }

    @Test
    void changesReachTheLimitsAllOrNone() throws Exception {
        Configuration configuration = parse();
        configuration.set(Map.of("timeout", "5", "client-query-buffer-limit", "2mb", "tcp-keepalive", "7"));
        Map<String, String> halfGood = new LinkedHashMap<>(Map.of("timeout", "6"));
        halfGood.put("appendonly", "yes");

        assertThatExceptionOfType(Settings.Rejected.class)
                .isThrownBy(() -> configuration.set(halfGood))
                .matches(rejected -> rejected.option().equals("appendonly"));

        assertThat(configuration.idleSeconds()).isEqualTo(5);
        assertThat(configuration.maxInput()).isEqualTo(2 << 20);
        assertThat(configuration.keepAliveSeconds()).isEqualTo(7);
    }

    @Test
    void everyReportedValueReadsBackTheSame() throws Exception {
        Map<String, String> values = parse("--unixsocketperm", "750").values();

        List<String> flags = values.entrySet().stream()
                .map(option -> "--" + option.getKey() + "=" + option.getValue())
                .toList();

        assertThat(Configuration.parse(flags, MACHINE).values()).isEqualTo(values);
    }
}
