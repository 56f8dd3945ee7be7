package dev.pyrope.resp.modules;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.StoreSession;
import dev.pyrope.Transaction;
import dev.pyrope.extension.Extension;
import dev.pyrope.extension.Invocation;
import dev.pyrope.extension.Registry;
import dev.pyrope.extension.ReplyWriter;
import dev.pyrope.objects.CollectionType;
import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import dev.pyrope.resp.dispatch.Instance;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What a module's commands can and can't do to their client and the store. */
class ModuleCommandTest {
    private static final Slice SECRET = Slice.of("secret");

    private Instance instance;

    @AutoClose
    private TestServer server;

    @AutoClose
    private RespClient client;

    @BeforeEach
    void start() throws IOException {
        server = new TestServer(Store.builder().memory(32 << 20), 1, Map.of(), List.of(made -> instance = made));
        client = server.connect();
    }

    @Test
    void aFaultyActionGetsOneErrorAndLeavesItsKeyFree() throws IOException {
        List<Consumer<Invocation>> faults = List.of(
                call -> {},
                call -> call.reply().array(2),
                call -> call.reply().map(-1),
                call -> call.argument(2),
                call -> {
                    call.reply().nil();
                    call.reply().nil();
                },
                call -> {
                    call.reply().bulk("half");
                    throw new AssertionError("two\r\nlines");
                },
                call -> call.session()
                        .read(call.argument(1), value -> call.session().delete(call.argument(1))),
                call -> call.session().close(),
                call -> call.session().clear());
        load(
                "faulty",
                registry -> IntStream.range(0, faults.size())
                        .forEach(fault ->
                                registry.command("fault" + fault, 2).writes(1).runs(faults.get(fault))));

        for (int fault = 0; fault < faults.size(); fault++) {
            List<String> replies = client.pipeline("SET k 1", "fault" + fault + " k", "INCR k");
            assertThat(replies.get(1)).startsWith("-ERR 'fault" + fault + "' failed with ");
            assertThat(replies.get(2)).isEqualTo(":2");
        }
    }

    @Test
    void onlyDeclaredKeysCanBeReached() throws IOException {
        load("nosy", registry -> {
            registry.command("peek", -2).writesFrom(1).runs(ModuleCommandTest::peek);
            registry.command("peek.slowly", -2).readsFrom(1).withoutLocks().runs(ModuleCommandTest::peek);
            registry.command("spoil", -3).writes(1).readsFrom(2).runs(call -> {
                call.reply().integer(call.session().delete(SECRET) ? 1 : 0);
            });
            registry.command("forge", 2).reads(1).runs(call -> {
                System.arraycopy(SECRET.array(), 0, call.argument(1).array(), 0, SECRET.length());
                peek(call);
            });
        });
        client.call("SET", "secret", "7");

        for (String others : List.of("a", "a b c d e f g h i")) {
            for (String request : List.of("peek %s", "peek.slowly %s", "spoil %s secret", "forge public")) {
                String line = request.replace("%s", others);
                assertThat(client.pipeline(line).get(0)).as(line).contains("has not declared");
                // KEYS gives the transaction the whole store.
                assertThat(client.transact("KEYS x", line).item(1).text())
                        .as(line)
                        .contains("has not declared");
            }
            assertThat(client.pipeline("peek " + others + " secret", "peek.slowly " + others + " secret"))
                    .containsOnly("$\"7\"");
        }
    }

    @Test
    void rulesThatAreOlderThanACommandCoverIt() throws IOException {
        client.call("ACL", "SETUSER", "ada", "on", ">pw", "%R~secret", "~own", "+@read", "+@write");
        load("late", registry -> {
            registry.command("late.read", -2).readsFrom(1).withoutLocks().runs(ModuleCommandTest::peek);
            registry.command("late.write", 2)
                    .writes(1)
                    .runs(call -> call.reply().status("OK"));
            registry.command("late.other", 1).runs(call -> call.reply().status("OK"));
        });
        client.pipeline("SET secret 7", "AUTH ada pw");

        assertThat(client.pipeline("late.read own secret", "late.write own")).containsExactly("$\"7\"", "+OK");
        assertThat(client.pipeline("late.read secret foreign", "late.write secret", "late.other"))
                .allMatch(reply -> reply.startsWith("-NOPERM"));
    }

    @Test
    void whatAnActionKeepsIsDead() throws IOException {
        List<Runnable> uses = Collections.synchronizedList(new ArrayList<>());
        load("keeper", registry -> {
            registry.command("keep", 2).writes(1).runs(call -> {
                StoreSession session = call.session();
                ReplyWriter reply = call.reply();
                Slice key = call.argument(1);
                Transaction transaction = session.transaction();
                session.read(key, value -> uses.add(value::length));
                Collections.addAll(
                        uses, call::count, reply::nil, () -> session.delete(key), () -> transaction.run(() -> {}));
                reply.nil();
            });
            registry.command("use", 3).writes(1).runs(call -> {
                uses.get((int) call.integer(2)).run();
                call.reply().nil();
            });
        });
        client.pipeline("SET k v", "keep k");

        assertThat(uses).hasSize(5);
        for (int use = 0; use < uses.size(); use++) {
            assertThat(client.call("use", "k", "" + use)).contains("IllegalStateException");
        }
        assertThat(client.call("GET", "k")).isEqualTo("$\"v\"");
    }

    @Test
    void anActionThatHasToWaitForAKeyRunsOnce() throws IOException {
        AtomicInteger runs = new AtomicInteger();
        load(
                "patient",
                registry -> registry.command("push2", 3).writes(1).writes(2).runs(call -> {
                    for (int key = 1; key <= 2; key++) {
                        CollectionType.SET.update(
                                call.session(), call.argument(key), set -> set.add(Slice.of("" + runs)));
                    }
                    call.reply().integer(runs.incrementAndGet());
                }));
        try (StoreSession session = server.store.openSession();
                RespClient other = server.connect()) {
            session.transaction().writes(Slice.of("b")).run(() -> {
                try {
                    client.write("PING\r\npush2 a b\r\n");
                    assertThat(client.read(1)).containsExactly("+PONG"); // sent once the loop has given up
                    assertThat(other.call("PING")).isEqualTo("+PONG");
                } catch (IOException failure) {
                    throw new AssertionError(failure);
                }
            });
        }
        assertThat(client.read(1)).containsExactly(":1");
        assertThat(client.pipeline("SCARD a", "SCARD b")).containsOnly(":1");
    }

    @Test
    void aProcedureWithoutLocksHoldsUpNobody() throws IOException {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        CompletableFuture<Void> written = new CompletableFuture<>();
        load(
                "slow",
                registry -> registry.command("await", 2).reads(1).withoutLocks().runs(call -> {
                    begun.complete(null);
                    written.join();
                    peek(call);
                }));
        client.write("await secret\r\n");
        begun.join();
        try (RespClient other = server.connect()) {
            other.call("SET", "secret", "new");
        } finally {
            written.complete(null);
        }
        assertThat(client.read(1)).containsExactly("$\"new\"");
    }

    @Test
    void aCommandIsAnOrdinaryRow() throws IOException {
        load(
                "shapes",
                registry -> registry.command("Shapes.All", 3)
                        .describe("key other-key", "Shows every reply.")
                        .writes(2)
                        .reads(1)
                        .runs(call -> {
                            call.reply().map(2);
                            call.reply().status("a\r\nb");
                            call.reply().number(1.5);
                            call.reply().bulk("é");
                            call.reply().array(0);
                        }));

        assertThat(client.call("shapes.ALL", "a", "b")).isEqualTo("*[+a  b $\"1.5\" $\"Ã©\" *[]]");
        assertThat(client.call("shapes.all", "a")).startsWith("-ERR wrong number of arguments");
        assertThat(client.call("COMMAND", "GETKEYSANDFLAGS", "shapes.all", "a", "b"))
                .isEqualTo("*[*[$\"a\" *[+RO +access]] *[$\"b\" *[+RW +access +update]]]");
        assertThat(client.call("COMMAND", "DOCS", "shapes.all")).contains("Shows every reply.");
        assertThat(client.call("COMMAND", "LIST", "FILTERBY", "MODULE", "shapes"))
                .isEqualTo("*[$\"shapes.all\"]");
        assertThat(client.call("INFO", "everything"))
                .contains("cmdstat_shapes.all:calls=1", "module:name=shapes,ver=1");
        client.call("HELLO", "3");
        assertThat(client.call("shapes.all", "a", "b")).startsWith("%[+a  b ,1.5");
    }

    @Test
    void aModuleWithAnyFaultAddsNothing() throws IOException {
        Consumer<Invocation> nil = call -> call.reply().nil();
        List<Consumer<Registry>> faults = List.of(
                registry -> registry.command("GET", 1).runs(nil),
                registry -> registry.command("sound", 1).runs(nil),
                registry -> registry.command("client|evil", 1).runs(nil),
                registry -> registry.command("idle", 1),
                registry -> registry.command("none", 0),
                registry -> registry.command("beyond", -2).reads(2),
                registry -> registry.command("twice", -3).readsFrom(1).writes(2).runs(nil),
                registry -> registry.command("open", 1).describe("[a", ""));
        for (Consumer<Registry> fault : faults) {
            Consumer<Registry> sound = registry -> registry.command("sound", 1).runs(nil);
            assertThatThrownBy(() -> load("broken", sound.andThen(fault)))
                    .isInstanceOfAny(ModuleException.class, IllegalArgumentException.class);
        }
        assertThat(client.call("sound")).startsWith("-ERR unknown command");
        assertThat(client.call("MODULE", "LIST")).isEqualTo("*[]");
    }

    private static void peek(Invocation call) {
        call.session().read(SECRET, call.reply()::bulk);
    }

    private void load(String name, Consumer<Registry> offer) {
        new LoadedModule(new Inline(name, 1, offer), name + ".jar", List.of()).register(instance);
    }

    private record Inline(String name, int version, Consumer<Registry> offer) implements Extension {
        @Override
        public void load(Registry registry, List<String> arguments) {
            offer.accept(registry);
        }
    }
}
