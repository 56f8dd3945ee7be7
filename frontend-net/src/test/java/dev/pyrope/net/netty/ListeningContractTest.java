package dev.pyrope.net.netty;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.pyrope.net.Listeners;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ListeningContractTest extends EndpointFixture {
    @TempDir
    Path directory;

    @Test
    void theFirstFewConnectionsShareALoopAndLaterOnesEvenTheLoopsOut() throws Exception {
        limits.connectionsTogether = 3;
        NettyEndpoint two = open(new Listeners(List.of(ANY_PORT), null, 0, 16), 2);
        List<Thread> threads = new ArrayList<>();
        for (int count = 0; count < 8; count++) {
            closeLater(new Client(two.addresses().get(0)));
            CompletableFuture<Thread> thread = new CompletableFuture<>();
            protocol.accepted.take().execute(output -> thread.complete(Thread.currentThread()));
            threads.add(thread.get());
        }
        assertThat(threads).map(threads::indexOf).containsExactly(0, 0, 0, 3, 3, 3, 0, 3);
    }

    @Test
    void servesIpv4Ipv6AndAUnixSocketFromSeveralLoops() throws Exception {
        InetAddress ipv6 = InetAddress.getAllByName("::1")[0];
        assumeTrue(NetworkInterface.getByInetAddress(ipv6) != null, "this machine has no IPv6 loopback");
        List<InetSocketAddress> tcp = List.of(ANY_PORT, new InetSocketAddress(ipv6, 0), ANY_PORT);

        NettyEndpoint several = open(new Listeners(tcp, directory.resolve("s"), 0, 16), 3);

        assertThat(several.addresses()).hasSize(3);
        for (SocketAddress address : several.addresses()) {
            assertThat(closeLater(new Client(address)).call("e hi")).isEqualTo("hi");
            assertThat(protocol.accepted.take().localAddress()).isEqualTo(address);
        }
    }

    @Test
    void aTakenPortIsOnePlainLine() {
        InetSocketAddress taken = (InetSocketAddress) endpoint.addresses().get(0);

        assertThatIOException()
                .isThrownBy(() -> open(new Listeners(List.of(ANY_PORT, taken), null, 0, 16), 1))
                .withMessageMatching("can't listen on \\S+:" + taken.getPort() + ": [^:(\n]+");
    }

    @Test
    void aPortCanBeUsedAgainRightAfterClosing() throws Exception {
        InetSocketAddress address = (InetSocketAddress) endpoint.addresses().get(0);
        Client client = connect();
        assertThat(client.call("e one")).isEqualTo("one");
        endpoint.close();
        assertThat(client.read()).isNull();
        client.close();

        endpoint = open(new Listeners(List.of(address), null, 0, 16), 1);

        assertThat(connect().call("e two")).isEqualTo("two");
    }

    @Test
    void aUnixSocketReplacesAStaleOneGetsItsModeAndIsRemoved() throws Exception {
        Path file = directory.resolve("s");
        ServerSocketChannel.open(StandardProtocolFamily.UNIX)
                .bind(UnixDomainSocketAddress.of(file))
                .close();

        endpoint = openUnix(file);

        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
                .isEqualTo("rwxrw----");
        Client client = connect();
        client.send("f 3000000\ne end\n");
        client.socket.shutdownOutput();
        assertThat(client.read()).hasSize(3_000_000);
        assertThat(client.read()).isEqualTo("end");
        assertThat(client.read()).isNull();
        endpoint.close();
        assertThat(file).doesNotExist();
        assertThat(directory).isEmptyDirectory();
    }

    @Test
    void aUnixSocketNeverReplacesALiveOneOrAnotherFile() throws Exception {
        Path live = directory.resolve("live");
        endpoint = openUnix(live);
        Path notes = Files.writeString(directory.resolve("notes"), "keep me");

        assertThatIOException()
                .isThrownBy(() -> openUnix(live))
                .withMessage("can't listen on %s: another process is listening there", live);
        assertThatIOException()
                .isThrownBy(() -> openUnix(notes))
                .withMessage("can't listen on %s: a file that is not a socket is in the way", notes);

        assertThat(connect().call("e alive")).isEqualTo("alive");
        assertThat(notes).hasContent("keep me");
    }

    @Test
    void anImpossibleSocketPathIsExplained() {
        assertThatIOException()
                .isThrownBy(() -> openUnix(directory.resolve("x".repeat(120))))
                .withMessageEndingWith("the path is longer than 103 bytes");
        assertThatIOException()
                .isThrownBy(() -> openUnix(directory.resolve("missing/s")))
                .withMessageEndingWith("there is no directory " + directory.resolve("missing"));
    }

    private NettyEndpoint openUnix(Path file) throws IOException {
        return open(new Listeners(List.of(), file, Integer.parseInt("760", 8), 16), 1);
    }
}
