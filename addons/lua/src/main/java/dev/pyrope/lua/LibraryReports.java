package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.rdb.FunctionPayload;
import dev.pyrope.resp.rdb.RdbException;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.text.Glob;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;

/** The subcommands of FUNCTION that tell of libraries. None needs Lua. */
final class LibraryReports {
    private LibraryReports() {}

    static void dump(Call call) {
        List<byte[]> sources = catalog(call).libraries().stream()
                .map(library -> library.source().getBytes(ISO_8859_1))
                .toList();
        try {
            call.reply()
                    .bulk(FunctionPayload.of(sources, call.instance().settings().get(Setting.RDBCOMPRESSION)));
        } catch (RdbException tooLarge) {
            throw new ErrorReply("ERR " + tooLarge.getMessage());
        }
    }

    static void list(Call call) {
        Request request = call.request();
        boolean withCode = false;
        String pattern = null;
        int index = 2;
        while (index < request.count()) {
            int option = index++;
            if (!withCode && request.is(option, "withcode")) {
                withCode = true;
            } else if (pattern != null || !request.is(option, "libraryname")) {
                throw new ErrorReply("ERR Unknown argument " + request.text(option));
            } else if (index == request.count()) {
                throw new ErrorReply("ERR library name argument was not given");
            } else {
                pattern = request.text(index++);
            }
        }
        Predicate<String> wanted = Glob.forNames(pattern == null ? "*" : pattern);
        List<FunctionLibrary> libraries = catalog(call).libraries().stream()
                .filter(library -> wanted.test(library.name().toLowerCase(Locale.ROOT)))
                .toList();
        call.reply().array(libraries.size());
        for (FunctionLibrary library : libraries) {
            describe(library, withCode, call.reply());
        }
    }

    static void stats(Call call) {
        Invocation running = Invocation.running(call.instance());
        if (running != null && !running.script().isFunction()) {
            throw new ErrorReply(
                    "BUSY Redis is busy running a script. You can only call SCRIPT KILL or SHUTDOWN NOSAVE.");
        }
        Reply reply = call.reply();
        reply.map(2);
        reply.bulk("running_script");
        if (running == null) {
            reply.nil();
        } else {
            reply.map(3);
            reply.entry("name", running.script().name());
            reply.bulk("command");
            reply.bulks(running.command());
            reply.entry("duration_ms", running.elapsedMillis());
        }
        FunctionCatalog catalog = catalog(call);
        reply.bulk("engines");
        reply.map(1);
        reply.bulk(LibraryHeader.ENGINE);
        reply.map(2);
        reply.entry("libraries_count", catalog.libraries().size());
        reply.entry("functions_count", catalog.functionCount());
    }

    private static void describe(FunctionLibrary library, boolean withCode, Reply reply) {
        reply.map(withCode ? 4 : 3);
        reply.entry("library_name", library.name());
        reply.entry("engine", LibraryHeader.ENGINE);
        reply.bulk("functions");
        reply.array(library.functions().size());
        library.functions().forEach(function -> describe(function, reply));
        if (withCode) {
            reply.entry("library_code", library.source());
        }
    }

    private static void describe(Signature function, Reply reply) {
        reply.map(3);
        reply.entry("name", function.name());
        reply.bulk("description");
        String description = function.description();
        if (description == null) {
            reply.nil();
        } else {
            reply.bulk(description);
        }
        reply.bulk("flags");
        reply.set(function.flags().size());
        function.flags().forEach(flag -> reply.status(flag.label()));
    }

    private static FunctionCatalog catalog(Call call) {
        return Functions.of(call).catalog();
    }
}
