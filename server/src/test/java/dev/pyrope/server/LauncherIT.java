package dev.pyrope.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Runs a copy of the launcher in a small repository, with scripts that report their calls as Maven and Java. */
class LauncherIT extends ServerFixture {
    private static final String BUILDING = "building server/target/pyrope.jar";

    private Path root;

    @BeforeEach
    void layOutRepository() throws IOException {
        root = directory.toRealPath().resolve("my clone");
        for (String script : List.of("pyrope", "common.sh")) {
            Path copy = Files.createDirectories(root.resolve("bin")).resolve(script);
            Files.copy(LAUNCHER.resolveSibling(script), copy, StandardCopyOption.COPY_ATTRIBUTES);
        }
        write("pom.xml", "");
        write("engine/src/main/A.java", "");
        write("tools/bin/mvn", "#!/bin/sh\nmkdir -p server/target && touch server/target/pyrope.jar\n");
        write("tools/bin/java", "#!/bin/sh\necho \"pid $$ $GLIBC_TUNABLES\"; printf '<%s>' \"$@\"; exit 7\n");
        environment.put("JAVA_HOME", root + "/tools");
        environment.put("PATH", root + "/tools/bin:" + System.getenv("PATH"));
    }

    @Test
    void becomesTheJvmThroughSymlinksWithItsArgumentsIntact() throws Exception {
        Files.createSymbolicLink(directory.resolve("near"), Path.of("my clone/bin/pyrope"));
        Path far = Files.createSymbolicLink(root.resolve("far"), directory.resolve("near"));
        environment.put("PYROPE_JAVA_OPTS", "-XX:+UseZGC -Xmx1g");

        Program launcher = run(List.of(far.toString(), "server", "--save", "", "--bind", "* ::*"));

        assertThat(launcher.finish(7))
                .contains("pid " + launcher.process.pid() + " glibc.malloc.hugetlb=1")
                .doesNotContain("SerialGC", "SharedArchiveFile")
                .endsWith("<-Xmx1g><-jar><" + root + "/server/target/pyrope.jar><server><--save><><--bind><* ::*>");
    }

    @Test
    void buildsOnlyWhenTheServersSourcesChanged() throws Exception {
        assertThat(launch(7)).contains(BUILDING);
        ageEverything();
        write("engine/src/test/ATest.java", "");
        write("jmh/src/main/B.java", "");
        assertThat(launch(7)).doesNotContain(BUILDING);

        write("engine/src/main/A.java", "changed");
        assertThat(launch(7)).contains(BUILDING);

        ageEverything();
        Files.delete(root.resolve("engine/src/main/A.java"));
        assertThat(launch(7)).contains(BUILDING);
    }

    @Test
    void aServerStartsFromAnArchiveOfClassesThatIsMadeOnceForEachJar() throws Exception {
        write("tools/bin/java", """
                #!/bin/sh
                for flag; do
                    case $flag in -XX:ArchiveClassesAtExit=*) echo made | tee -a rehearsals >"${flag#*=}"; exit ;; esac
                done
                printf '<%s>' "$@"
                """);
        List<String> server = List.of(root + "/bin/pyrope", "server");

        assertThat(run(server).finish(0)).contains("<-XX:SharedArchiveFile=" + root);
        assertThat(run(server).finish(0)).contains("<-XX:SharedArchiveFile=" + root);
        assertThat(directory.resolve("rehearsals")).hasContent("made");

        ageEverything();
        write("server/target/pyrope.jar", "newer");
        run(server).finish(0);
        assertThat(directory.resolve("rehearsals")).hasContent("made\nmade");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            -m 64 -u nobody            | true
            -dunobody                  | true
            -vu nobody -p 1            | true
            --user=nobody              | true
            --user nobody              | true
            -u nobody -u root          | false
            -s/run/nobody --dir=unusual | false
            """)
    void rootHandsMemcachedToItsUser(String arguments, boolean changesUser) throws Exception {
        write("tools/bin/id", "#!/bin/sh\ncase $1 in -u) echo 0 ;; *) echo 99 ;; esac\n");
        write("tools/bin/setpriv", "#!/bin/sh\n[ \"$4\" = test ] || echo \"as $1 $2\"; shift 3; exec \"$@\"\n");

        String output = run(List.of(root + "/bin/pyrope", "memcached"), arguments.split(" "))
                .finish(7);

        assertThat(output.contains("as --reuid=nobody --regid=99")).as(output).isEqualTo(changesUser);
        assertThat(output).endsWith("<memcached><" + arguments.replace(" ", "><") + ">");
    }

    @Test
    void aFailedBuildIsShownAndNothingRuns() throws Exception {
        write("tools/bin/mvn", "#!/bin/sh\necho 'does not compile'; exit 1\n");

        assertThat(launch(1)).contains("does not compile", "the build failed").doesNotContain("pid");
    }

    @Test
    void aMissingJavaIsOneLine() throws Exception {
        environment.put("JAVA_HOME", root + "/nowhere");

        assertThat(launch(1)).hasLineCount(1).contains("install JDK 17 or later");
    }

    private String launch(int status) throws Exception {
        return run(List.of(root + "/bin/pyrope")).finish(status);
    }

    private void ageEverything() throws IOException {
        try (Stream<Path> files = Files.walk(root)) {
            for (Path file : files.toList()) {
                Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000));
            }
        }
    }

    private void write(String name, String text) throws IOException {
        Path file = root.resolve(name);
        Files.createDirectories(file.getParent());
        Files.setPosixFilePermissions(Files.writeString(file, text), PosixFilePermissions.fromString("rwx------"));
    }
}
