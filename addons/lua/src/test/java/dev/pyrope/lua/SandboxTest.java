package dev.pyrope.lua;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pyrope.resp.RespClient;
import dev.pyrope.resp.TestServer;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a script can't reach, change or exhaust. After each attempt the server must still run scripts. */
class SandboxTest {
    private static final int MEMORY_LIMIT = 4 << 20;

    private static TestServer server;
    private static RespClient client;

    @BeforeAll
    static void start() throws IOException {
        server = new TestServer(new LuaAddon(MEMORY_LIMIT));
        client = server.connect();
    }

    @AfterAll
    static void stop() throws IOException {
        client.close();
        server.close();
    }

    @AfterEach
    void scriptsStillRun() throws IOException {
        assertThat(eval("return redis.call('ECHO', ('ok'):upper())")).isEqualTo("$\"OK\"");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "java",
                "io",
                "os",
                "debug",
                "package",
                "require",
                "module",
                "dofile",
                "loadfile",
                "print",
                "getfenv",
                "setfenv",
                "newproxy",
                "__jthrowable__"
            })
    void nothingLeadsOutside(String name) throws IOException {
        assertThat(eval("return " + name)).contains("nonexistent global variable '" + name + "'");
        assertThat(eval("return loadstring('return " + name + "')()")).contains("nonexistent global variable");
    }

    @Test
    void bytecodeIsNeverLoaded() throws IOException {
        String dump = "local code = string.dump(function() return 1 end) ";
        assertThat(eval(dump + "return type(loadstring(code))")).isEqualTo("$\"nil\"");
        assertThat(eval(dump + "return type(load(function() local piece = code code = nil return piece end))"))
                .isEqualTo("$\"nil\"");
        assertThat(client.call(
                        "EVAL", client.ask("EVAL", dump + "return code", "0").text(), "0"))
                .startsWith("-ERR Error compiling script");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "x = 1",
                "redis = 1",
                "_G._G = 1",
                "rawset(_G, 'x', 1)",
                "rawset(redis, 'call', 1)",
                "setmetatable(_G, nil)",
                "setmetatable(string, {})",
                "table.insert(math, 1)",
                "getmetatable(_G).__index = 1",
                "getmetatable('').__index = 1",
                "getmetatable('').__index.upper = 1",
                "rawget(_G, 'table').sort = 1",
                "select(2, pairs(coroutine)).wrap = 1",
                "loadstring('x = 1')()",
                "coroutine.wrap(function() x = 1 end)()"
            })
    void sharedTablesAreReadOnly(String script) throws IOException {
        assertThat(eval(script)).contains("Attempt to modify a readonly table");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "local s = 'x' while true do s = s .. s end",
                "local t = {} for i = 1, 1e12 do t[i] = i end",
                "return #string.rep('0123456789', 2e9)",
                "local s = ('x'):rep(1e5) return #s:gsub('.', s)",
                "local s, t = ('x'):rep(1e5), {} for i = 1, 1e5 do t[i] = s end return #table.concat(t)",
                "collectgarbage('stop') collectgarbage('setpause', 1e6) local s = 'x' while true do s = s .. s end",
                "local s = 'x' while true do pcall(function() while true do s = s .. s end end) end",
                "local s = 'x' while true do coroutine.resume(coroutine.create(function() s = s .. s end)) end"
            })
    void aScriptThatPassesTheMemoryLimitIsStopped(String script) throws IOException {
        assertThat(eval(script)).startsWith("-ERR Script stopped, because Lua's memory passed its limit");
    }

    @Test
    void cachedScriptsCountAgainstTheLimitUntilTheyAreFlushed() throws IOException {
        assertThat(client.call("SCRIPT", "LOAD", "return '" + "x".repeat(MEMORY_LIMIT) + "'"))
                .startsWith("$");
        assertThat(client.call("SCRIPT", "LOAD", "return 'more'")).startsWith("-OOM Lua's memory");
        assertThat(client.call("SCRIPT", "FLUSH")).isEqualTo("+OK");
    }

    @Test
    void garbageDoesNotCountAgainstTheLimit() throws IOException {
        assertThat(eval("local s = ('x'):rep(1e5) for i = 1, 200 do local t = s .. i end return 1"))
                .isEqualTo(":1");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "local function f() return 1 + f() end return f()",
                "local function f() string.gsub('x', '.', f) end f()",
                "local function f() coroutine.wrap(f)() end f()",
                "local t = setmetatable({}, {__index = function(t, k) return t[k] end}) return t.x"
            })
    void endlessRecursionIsAnError(String script) throws IOException {
        assertThat(eval(script)).startsWith("-ERR").contains("stack overflow");
    }

    @Test
    void commandsAndCollectionsAtEveryDepthUpToTheLimitAreSafe() throws IOException {
        assertThat(eval("""
                local function work() for i = 1, 20 do redis.call('ECHO', ('x'):rep(200) .. i) redis.call('TIME') end end
                local function dive() pcall(dive) pcall(work) end
                dive()
                return 1""")).isEqualTo(":1");
    }

    @Test
    void whatWouldOverrunLuasOwnCodeIsRefused() throws IOException {
        assertThat(eval("return ('a'):rep(3e5):find(('a?'):rep(3e5))")).contains("pattern too complex");
        assertThat(eval("return #('a'):rep(5000):match(('a?'):rep(5000))")).isEqualTo(":5000");
        assertThat(eval("table.insert({}, 1 - 2 ^ 31, 1)")).contains("position out of bounds");
        assertThat(eval("return unpack({}, 0, 2147483647)")).contains("too many results");
        assertThat(eval("return unpack({}, -2147483648, 2147483647)")).contains("too many results");
        assertThat(eval("return function() return 'x', 1.5, function(a, b, c, d, ...) return ... end end"))
                .contains("at most 3 named parameters");
    }

    @Test
    void aReplyIsBounded() throws IOException {
        assertThat(eval("local t = {} t[1] = t t[2] = t return t")).contains("reply is too large");
        client.write(RespClient.encode("EVAL", "local t = {} t[1] = t return t", "0"));
        assertThat(client.readBytes(4000)).isEqualTo("*1\r\n".repeat(1000));
        assertThat(client.read()).hasToString("-ERR reached lua stack limit");
    }

    @Test
    void coroutinesThatCallCommandsAreCollected() throws IOException {
        assertThat(eval("for i = 1, 6000 do coroutine.wrap(function() redis.call('PING') end)() end return 1"))
                .isEqualTo(":1");
    }

    private static String eval(String script) throws IOException {
        return client.call("EVAL", script, "0");
    }
}
