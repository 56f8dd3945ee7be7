package dev.pyrope.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.PrintWriter;
import java.io.StringWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OptionsTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ''                        | engine, server, collections, memcached or storage
            cluster                   | cluster
            engine --key-count 5      | --key-count
            engine --keys             | --keys
            engine --keys many        | 'many'
            engine --keys 100000001   | --keys must be from 1000 to 100000000
            engine --threads 0        | --threads must be from 1 to 1024
            engine --operations scan  | 'scan'
            server --rounds 0         | --rounds must be from 1 to 1000
            server --seconds NaN      | --seconds must be from 0.01 to 3600
            server --pipelines 16,0   | --pipelines must be from 1 to 4096
            server --connections -1   | --connections must be from 1 to 1000
            server --appendfsync yes  | 'yes'
            storage --cases load      | 'load'
            storage --memory-mb 1     | --memory-mb must be from 16 to 1048576
            storage --data-mb 100000  | --data-mb must be from 1 to 97656
            storage --changed 101     | --changed must be from 0 to 100
            """)
    void aBadOptionGetsOneLineThatNamesIt(String arguments, String complaint) {
        StringWriter errors = new StringWriter();
        int status = Bench.commandLine()
                .setErr(new PrintWriter(errors))
                .execute(arguments.isEmpty() ? new String[0] : arguments.split(" "));
        assertThat(status).isEqualTo(2);
        assertThat(errors.toString()).hasLineCount(1).startsWith("bench: ").contains(complaint);
    }
}
