package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Durability;
import dev.pyrope.EvictionPolicy;
import dev.pyrope.net.Listeners;
import dev.pyrope.resp.Settings;
import dev.pyrope.resp.StorageSettings;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.StartFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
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
                .containsEntry("save", "3600 1 300 100 60 10000")
                .containsEntry("appendonly", "yes")
                .containsEntry("dir", Path.of("pyrope-data").toAbsolutePath().toString());
        assertThat(configuration.warnings()).isEmpty();
        Listeners listeners = Addresses.listeners(configuration);
        assertThat(Hosts.describe(listeners.tcp().get(0))).isEqualTo("127.0.0.1:6379");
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
            --maxmemory 1g                   | maxmemory          | 1000000000
            --maxmemory 1mb                  | memory             | 4294967296
            --compression LZ4                | compression        | lz4
            --save 60 1 --save 10 500        | save               | 60 1 10 500
            --save 60 1 --save --save 5 5    | save               | 5 5
            --save 60 1 --save               | save               | ''
            --appendonly yes --appendonly no | appendonly         | no
            --appendfsync always             | appendfsync        | always
            --slave-priority 1               | replica-priority   | 1
            --replicaof NO ONE               | replicaof          | ''
            """)
    void flagsSetOptions(String flags, String option, String value) throws Exception {
        assertThat(parse(flags.split(" ")).values()).containsEntry(option, value);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            --prot 1                          | --prot: unknown option; the nearest is --port
            --requirepass:secret              | --requirepass:...: unknown option; the nearest is --requirepass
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
            --save 0 1                        | Invalid save parameters
            --save 1 99999999999999999999     | Invalid save parameters
            --save 60                         | Invalid save parameters
            --maxmemory-policy lru            | must be one of the following: volatile-lru
            --shutdown-on-sigterm save now    | saves what appendonly and save ask for
            --aof-load-truncated no           | always drops a write that a crash cut short
            --aof-commit-wait                 | set by --appendonly and --appendfsync
            --checkpointdir x                 | keeps all its files in --dir
            --replicaof localhost 6379        | no replication
            --cluster-enabled yes             | no cluster mode
            --tls-auth-client no              | the nearest is --tls-auth-clients
            --daemonize yes                   | stays in the foreground
            --port 0                          | there is nowhere to listen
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

        assertThat(configuration.warnings()).containsExactly("These Redis options have no effect here: hz");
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
        assertThat(Addresses.listeners(parse("--unixsocket", "s")).unixSocket())
                .isEqualTo(Path.of("s").toAbsolutePath());
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            --port 1                             | BACKGROUND_SYNC
            --appendfsync no --save              | BACKGROUND_SYNC
            --appendfsync always                 | ALWAYS_SYNC
            --appendonly no --appendfsync always | CHECKPOINTS
            --appendonly no --save               | NONE
            """)
    void redisOptionsChooseTheDurability(String flags, Durability durability) throws Exception {
        assertThat(StorageSettings.of(parse(flags.split(" ")).values()).durability())
                .isEqualTo(durability);
    }

    @Test
    void everyEvictionPolicyHasItsRedisName() throws Exception {
        List<EvictionPolicy> policies = new ArrayList<>();
        for (String name : List.of(
                "noeviction",
                "allkeys-lru",
                "allkeys-lfu",
                "allkeys-random",
                "volatile-lru",
                "volatile-lfu",
                "volatile-random",
                "volatile-ttl")) {
            policies.add(StorageSettings.of(parse("--maxmemory-policy", name).values())
                    .eviction());
        }

        assertThat(policies).containsExactly(EvictionPolicy.values());
    }

    @Test
    void redisDataThatIsNotLoadedGetsAWarning(@TempDir Path directory) throws Exception {
        Path snapshot = Files.createFile(directory.resolve("mine.rdb"));
        Path log = Files.createDirectory(directory.resolve("appendonlydir"));

        assertThat(parse("--dir", directory.toString(), "--dbfilename", "mine.rdb")
                        .warnings())
                .anyMatch(warning -> warning.startsWith(snapshot + " is not loaded"))
                .anyMatch(warning -> warning.startsWith(log + " is not loaded"));
    }

    @Test
    void maxclientsFitsTheLimitOnOpenFiles() throws Exception {
        Configuration configuration = Configuration.parse(List.of(), new Machine(1, 1L << 30, 1024));

        assertThat(configuration.maxConnections()).isEqualTo(669);
        assertThat(configuration.warnings()).singleElement().asString().contains("lowered to 669");
        assertThatThrownBy(() -> configuration.set(Map.of("maxclients", "670"))).hasMessageEndingWith("try with 669");
    }

    @Test
    void changesReachTheLimitsAllOrNone() throws Exception {
        Configuration configuration = parse();
        configuration.set(Map.of("timeout", "5", "client-query-buffer-limit", "2mb", "tcp-keepalive", "7"));
        Map<String, String> halfGood = new LinkedHashMap<>(Map.of("timeout", "6"));
        halfGood.put("appendonly", "maybe");

        assertThatExceptionOfType(Settings.Rejected.class)
                .isThrownBy(() -> configuration.set(halfGood))
                .matches(rejected -> rejected.option().equals("appendonly"));

        assertThat(configuration.idleSeconds()).isEqualTo(5);
        assertThat(configuration.maxInput()).isEqualTo(2 << 20);
        assertThat(configuration.keepAliveSeconds()).isEqualTo(7);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            tls-port              | 65536  | between 0 and 65535
            min-replicas-to-write | 1      | no replication
            shutdown-on-sigint    | save   | saves what appendonly and save ask for
            maxmemory-clients     | 200%   | less or equal to 100
            compression           | lz4    | can't set immutable config
            """)
    void whatCannotBeHonouredIsRefusedWhileRunningToo(String option, String value, String message) throws Exception {
        Configuration configuration = parse();
        Map<String, String> before = configuration.values();

        assertThatThrownBy(() -> configuration.set(Map.of(option, value))).hasMessageContaining(message);

        configuration.set(Map.of(option, before.get(option)));
        assertThat(configuration.values()).isEqualTo(before);
    }

    @Test
    void bindMayWidenBecauseProtectedModeIsOn() throws Exception {
        Configuration configuration = parse();

        configuration.set(Map.of("bind", "*"));

        assertThat(configuration.values()).containsEntry("bind", "*").containsEntry("protected-mode", "yes");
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
