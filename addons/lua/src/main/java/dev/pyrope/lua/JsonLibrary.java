package dev.pyrope.lua;

import dev.pyrope.lua.JsonSettings.Choice;
import dev.pyrope.lua.codec.JsonParser;
import dev.pyrope.lua.codec.ValueSink;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** One cjson table: the global one, or one that {@code cjson.new} made. Each has settings of its own. */
final class JsonLibrary {
    private final Interpreter lua;
    private final JsonSettings settings = new JsonSettings();

    private JsonLibrary(Interpreter lua) {
        this.lua = lua;
    }

    static void install(Interpreter lua) {
        new JsonLibrary(lua).pushFields(lua.stack(), name -> lua.define("cjson." + name));
    }

    /** Pushes each field's value in turn, for the taker of its name to pop. */
    private void pushFields(Stack stack, Consumer<String> taker) {
        BiConsumer<String, Parameters.Body> function = (name, body) -> {
            lua.push(stack, Parameters.function(name, body));
            taker.accept(name);
        };
        function.accept("encode", this::encode);
        function.accept("decode", this::decode);
        function.accept("new", this::another);
        function.accept("encode_sparse_array", settings::encodeSparseArray);
        function.accept("encode_max_depth", settings::encodeMaxDepth);
        function.accept("decode_max_depth", settings::decodeMaxDepth);
        function.accept("encode_number_precision", settings::encodeNumberPrecision);
        function.accept("encode_keep_buffer", settings::encodeKeepBuffer);
        function.accept("encode_invalid_numbers", settings::encodeInvalidNumbers);
        function.accept("decode_invalid_numbers", settings::decodeInvalidNumbers);
        stack.pushNull();
        taker.accept("null");
        stack.pushText("cjson");
        taker.accept("_NAME");
        stack.pushText("2.1.0");
        taker.accept("_VERSION");
    }

    private int encode(Parameters arguments) {
        arguments.check(arguments.stack().top() == 1, 1, "expected 1 argument");
        new JsonEncoder(lua, arguments.stack(), settings).encode();
        return 1;
    }

    private int decode(Parameters arguments) {
        arguments.check(arguments.stack().top() == 1, 1, "expected 1 argument");
        byte[] text = arguments.bytes(1);
        boolean extendedNumbers = settings.decodesInvalidNumbers == Choice.ON;
        ValueSink sink = new StackSink(lua, arguments.stack(), true);
        JsonParser.parse(text, text.length, settings.decodeDepth, extendedNumbers, sink);
        return 1;
    }

    private int another(Parameters arguments) {
        Stack stack = arguments.stack();
        stack.pushTable(0, 0);
        new JsonLibrary(lua).pushFields(stack, name -> stack.setField(-2, name));
        return 1;
    }
}
