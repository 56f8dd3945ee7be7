package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pyrope.resp.access.Permissions;
import dev.pyrope.resp.dispatch.Command;
import dev.pyrope.resp.dispatch.Nested;
import java.lang.System.Logger.Level;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.StringJoiner;

/** The {@code redis} table. Its errors are tables with an {@code err} field, which carry no position. */
final class RedisLibrary {
    /** The field that marks a command's error, so that the statistics don't count it again. */
    static final String COUNTED = "ignore_error_stats_update";

    private static final System.Logger LOG = System.getLogger("dev.pyrope.lua.script");
    private static final List<Level> LEVELS = List.of(Level.TRACE, Level.DEBUG, Level.INFO, Level.WARNING);
    private static final int MAX_MESSAGE = 1024;
    private static final int ALL_TARGETS = 3;
    private static final String BAD_ARGUMENTS = "ERR wrong number or type of arguments";

    private final Interpreter lua;
    private final CommandNames names;

    private RedisLibrary(Interpreter lua) {
        this.lua = lua;
        names = new CommandNames(lua.stack());
    }

    static void install(Interpreter lua) {
        RedisLibrary library = new RedisLibrary(lua);
        lua.define("redis.call", stack -> library.call(stack, true));
        lua.define("redis.pcall", stack -> library.call(stack, false));
        lua.define("redis.acl_check_cmd", library::checkPermission);
        lua.define("redis.setresp", library::chooseVersion);
        lua.define("redis.set_repl", RedisLibrary::checkTargets);
        lua.define("redis.error_reply", RedisLibrary::errorReply);
        lua.define("redis.status_reply", RedisLibrary::statusReply);
        lua.define("redis.sha1hex", RedisLibrary::digest);
        lua.define("redis.log", RedisLibrary::log);
        lua.define("redis.replicate_commands", stack -> answer(stack, true));
        lua.define("redis.breakpoint", stack -> answer(stack, false));
        lua.define("redis.debug", stack -> 0);
        library.number("LOG_DEBUG", 0)
                .number("LOG_VERBOSE", 1)
                .number("LOG_NOTICE", 2)
                .number("LOG_WARNING", 3);
        library.number("REPL_NONE", 0)
                .number("REPL_AOF", 1)
                .number("REPL_SLAVE", 2)
                .number("REPL_REPLICA", 2);
        library.number("REPL_ALL", ALL_TARGETS).number("REDIS_VERSION_NUM", 0x07_00_0f);
        lua.stack().pushText("7.0.15");
        lua.define("redis.REDIS_VERSION");
    }

    /** Pushes an error's table. A line of one word is taken to lack its code. */
    static void pushError(Stack stack, String line) {
        int end = line.length();
        while (end > 0 && (line.charAt(end - 1) == '\r' || line.charAt(end - 1) == '\n')) {
            end--;
        }
        stack.pushText((line.contains(" ") ? "" : "ERR ") + line.substring(0, end));
        stack.wrap("err");
    }

    private RedisLibrary number(String name, int value) {
        lua.stack().pushNumber(value);
        lua.define("redis." + name);
        return this;
    }

    private int call(Stack stack, boolean raises) {
        Nested nested = invocation(stack, "redis.call/pcall").nested();
        lua.checkpoint();
        if ((!gather(stack, nested) || ReplyValues.push(stack, nested.call()) == '-') && raises) {
            throw LuaError.onStack();
        }
        return 1;
    }

    /** Makes a request of the arguments, or else pushes an error and returns false. */
    private boolean gather(Stack stack, Nested nested) {
        int count = stack.top();
        if (count == 0) {
            pushError(stack, "ERR Please specify at least one argument for this redis lib call");
            return false;
        }
        nested.begin();
        byte[] name = names.ofFirst(stack);
        if (name != null) {
            nested.add(name);
        }
        long total = 0;
        for (int index = name == null ? 1 : 2; index <= count; index++) {
            LuaType type = stack.type(index);
            if (type == LuaType.NUMBER) {
                nested.add(Numbers.format(stack.number(index)));
            } else if (type != LuaType.STRING) {
                pushError(stack, "ERR Lua redis lib command arguments must be strings or integers");
                return false;
            } else {
                ByteBuffer argument = stack.view(index);
                total += argument.capacity();
                if (total > Interpreter.MAX_STRING) {
                    pushError(stack, "ERR the command's arguments are too long");
                    return false;
                }
                nested.add(argument);
            }
        }
        return true;
    }

    private int checkPermission(Stack stack) {
        Invocation invocation = invocation(stack, "redis.acl_check_cmd");
        Nested nested = invocation.nested();
        if (!gather(stack, nested)) {
            throw LuaError.onStack();
        }
        Command command = nested.find();
        if (command == null) {
            throw error(stack, "Invalid command passed to redis.acl_check_cmd()");
        }
        return answer(stack, Permissions.allows(invocation.call(), command, nested.request()));
    }

    private int chooseVersion(Stack stack) {
        Invocation invocation = invocation(stack, "redis.setresp");
        if (stack.top() != 1) {
            throw error(stack, "redis.setresp() requires one argument.");
        }
        int version = (int) stack.number(1);
        if (version != 2 && version != 3) {
            throw error(stack, "RESP version must be 2 or 3.");
        }
        invocation.version(version);
        return 0;
    }

    /** The choice has no effect: the log holds every change, or recovery would build on data that it lacks. */
    private static int checkTargets(Stack stack) {
        if (stack.top() != 1) {
            throw error(stack, "redis.set_repl() requires two arguments.");
        }
        if (((int) stack.number(1) & ~ALL_TARGETS) != 0) {
            throw error(stack, "Invalid replication flags. Use REPL_AOF, REPL_REPLICA, REPL_ALL or REPL_NONE.");
        }
        return 0;
    }

    private static int errorReply(Stack stack) {
        String line = isOneString(stack) ? Lines.untilZero(stack.text(1)) : BAD_ARGUMENTS;
        pushError(stack, line.startsWith("-") ? line.substring(1) : line);
        return 1;
    }

    private static int statusReply(Stack stack) {
        if (isOneString(stack)) {
            stack.wrap("ok");
        } else {
            pushError(stack, BAD_ARGUMENTS);
        }
        return 1;
    }

    private static int digest(Stack stack) {
        if (stack.top() != 1) {
            throw error(stack, "wrong number of arguments");
        }
        stack.pushText(Sha1.hex(hasText(stack, 1) ? stack.view(1) : ByteBuffer.allocate(0)));
        return 1;
    }

    static int log(Stack stack) {
        int count = stack.top();
        if (count < 2) {
            throw error(stack, "redis.log() requires two arguments or more.");
        }
        if (!stack.isNumeric(1)) {
            throw error(stack, "First argument must be a number (log level).");
        }
        int level = (int) stack.number(1);
        if (level < 0 || level >= LEVELS.size()) {
            throw error(stack, "Invalid debug level.");
        }
        if (LOG.isLoggable(LEVELS.get(level))) {
            StringJoiner message = new StringJoiner(" ");
            for (int index = 2; index <= count && message.length() < MAX_MESSAGE; index++) {
                if (hasText(stack, index)) {
                    ByteBuffer text = stack.view(index);
                    message.add(UTF_8.decode(text.limit(Math.min(text.capacity(), MAX_MESSAGE))));
                }
            }
            LOG.log(LEVELS.get(level), Lines.unbroken(message.toString()));
        }
        return 0;
    }

    private Invocation invocation(Stack stack, String function) {
        Invocation invocation = lua.invocation();
        if (invocation == null) {
            throw error(stack, function + " can only be called inside a script invocation");
        }
        return invocation;
    }

    private static boolean isOneString(Stack stack) {
        return stack.top() == 1 && stack.type(1) == LuaType.STRING;
    }

    private static boolean hasText(Stack stack, int index) {
        return stack.type(index) == LuaType.STRING || stack.type(index) == LuaType.NUMBER;
    }

    private static int answer(Stack stack, boolean value) {
        stack.pushBoolean(value);
        return 1;
    }

    private static LuaError error(Stack stack, String message) {
        pushError(stack, "ERR " + message);
        return LuaError.onStack();
    }
}
