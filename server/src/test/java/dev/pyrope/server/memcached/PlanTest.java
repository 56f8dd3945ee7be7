package dev.pyrope.server.memcached;

import static dev.pyrope.server.memcached.CommandLineTest.parse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.pyrope.memcached.Settings.Credential;
import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.server.startup.Hosts;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.StartFailure;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlanTest {
    private static final Machine MACHINE = new Machine(8, 8L << 30, 20_000);

    private final Map<String, String> environment = new HashMap<>();
    private String user = "memcache";
    private Path passwords;

    @BeforeEach
    void writePasswords(@TempDir Path directory) throws Exception {
        passwords = Files.writeString(directory.resolve("passwords"), "ann:secret\n");
    }

    @Test
    void defaultsAreMemcachedsButStayOnLoopback() throws Exception {
        Plan plan = plan("");

        assertThat(describe(plan.sockets().listeners().tcp())).isIn("127.0.0.1:11211", "127.0.0.1:11211 [::1]:11211");
        assertThat(plan.sockets().udp()).isEmpty();
        assertThat(plan.memory()).isEqualTo(64L << 20);
        assertThat(plan.threads()).isEqualTo(4);
        assertThat(plan.maxConnections()).isEqualTo(1024);
        assertThat(plan.settings().maxItemSize()).isEqualTo(1 << 20);
        assertThat(plan.warnings()).isEmpty();
    }

    @Test
    void limitsAndSwitchesReachTheSocketsAndTheProtocol() throws Exception {
        Plan plan = plan("-C -B ascii -I 2m -b 7 -o idle_timeout=30");

        assertThat(plan.settings().casEnabled()).isFalse();
        assertThat(plan.settings().dialects()).isEqualTo(Dialects.TEXT);
        assertThat(plan.maxInput()).isGreaterThan(2L << 20);
        assertThat(plan.sockets().listeners().backlog()).isEqualTo(7);
        assertThat(plan.idleSeconds()).isEqualTo(30);
    }

    @Test
    void debiansConfigurationNeedsNoRemark() throws Exception {
        assertThat(plan("-d -m 64 -p 11211 -u memcache -l 127.0.0.1 -P /var/run/memcached/memcached.pid")
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -l 127.0.0.1 -p 7                | 127.0.0.1:7                 | ''
            -l 127.0.0.1:5,::1 -l [::1]:6    | 127.0.0.1:5 [::1]:11211 [::1]:6 | ''
            -l notls:127.0.0.1:5             | 127.0.0.1:5                 | ''
            -l 127.0.0.1 -U 9                | 127.0.0.1:9                 | 127.0.0.1:9
            -l 127.0.0.1,127.0.0.1:5 -U9 -p8 | 127.0.0.1:8 127.0.0.1:5     | 127.0.0.1:9 127.0.0.1:5
            -l 127.0.0.1 -p 0 -U 9           | ''                          | 127.0.0.1:9
            -s /s -l 127.0.0.1 -U 9          | ''                          | ''
            """)
    void addressesFollowMemcachedsRules(String arguments, String tcp, String udp) throws Exception {
        Sockets sockets = plan(arguments).sockets();

        assertThat(describe(sockets.listeners().tcp())).isEqualTo(tcp);
        assertThat(describe(sockets.udp())).isEqualTo(udp);
    }

    @ParameterizedTest
    @CsvSource({"-Y FILE, TEXT", "-S, BINARY", "-S -Y FILE, AUTO", "-S -Y FILE -B binary, BINARY"})
    void eachWayOfLoggingInBringsItsProtocol(String arguments, Dialects dialects) throws Exception {
        environment.put("MEMCACHED_SASL_PWDB", passwords.toString());

        Plan plan = plan(arguments + " -l 0.0.0.0");

        assertThat(plan.settings().dialects()).isEqualTo(dialects);
        assertThat(plan.settings().credentials()).containsExactly(new Credential("ann", "secret"));
        assertThat(plan.warnings()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -m 2                          | -m is raised to 16
            -m 9g                         | more than this machine
            -c 100000                     | -c is lowered to 19636
            -k -o modern -f 2 --engine log | no effect here: -k, -o modern, -f
            -s /s -p 1                    | no effect here: -p beside -s
            -o ssl_key=k.pem              | TLS is off
            -l 0.0.0.0                    | There is no password
            """)
    void whatIsNotDoneOrNotSafeIsOneWarning(String arguments, String warning) throws Exception {
        assertThat(plan(arguments).warnings()).singleElement().asString().contains(warning);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            -I 33m                                     | at most half of the memory
            --dir d                                    | add --engine log
            --engine log --data-limit 5                | -m is the limit
            -p 0                                       | nowhere to listen
            -l 127.0.0.1:http                          | -l can't be '127.0.0.1:http'
            -l 127.0.0.1,                              | -l can't be ''
            -l :11211                                  | -l can't be ':11211'
            -U 9 -Y FILE                               | can't log in
            -U 9 -Z                                    | UDP has no TLS
            -s /s -Z                                   | a Unix socket has no TLS
            -Z                                         | give -o ssl_chain_cert
            -Z -o ssl_chain_cert=none.pem              | can't read none.pem: no such file
            -Z -o ssl_chain_cert=c,ssl_verify_mode=2   | -o ssl_ca_cert
            -S                                         | MEMCACHED_SASL_PWDB
            -S -B ascii                                | use -Y
            -Y FILE -B binary                          | add -S
            -Y none.txt                                | can't read none.txt: no such file
            """)
    void flagsAtOddsStopTheStart(String arguments, String message) {
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> plan(arguments))
                .withMessageContaining(message);
    }

    @Test
    void aServerToldToLeaveRootNeverStaysRoot() throws Exception {
        user = "root";

        assertThat(plan("-u root").warnings()).isEmpty();
        assertThatExceptionOfType(StartFailure.class)
                .isThrownBy(() -> plan("-u memcache"))
                .withMessageContaining("start it as 'memcache'");
    }

    @Test
    void stayingRootUnaskedIsOneWarning() throws Exception {
        user = "root";

        assertThat(plan("").warnings()).singleElement().asString().startsWith("Serving as root");
    }

    @Test
    void aUserOfCyrusFileMayLeaveOutTheRealm() throws Exception {
        Files.writeString(passwords, "app@myhost:secret\n");
        environment.put("MEMCACHED_SASL_PWDB", passwords.toString());
        Credential whole = new Credential("app@myhost", "secret");

        assertThat(plan("-S").settings().credentials()).containsExactly(whole, new Credential("app", "secret"));
        assertThat(plan("-S -Y FILE").settings().credentials()).containsExactly(whole);
    }

    private Plan plan(String arguments) throws StartFailure {
        return Plan.of(parse(arguments.replace("FILE", passwords.toString())), MACHINE, user, environment);
    }

    private static String describe(List<InetSocketAddress> addresses) {
        return addresses.stream().map(Hosts::describe).collect(Collectors.joining(" "));
    }
}
