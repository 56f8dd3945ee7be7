package dev.pyrope.lua;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.pyrope.Slice;
import dev.pyrope.StoreFullException;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.rdb.FunctionPayload;
import dev.pyrope.resp.rdb.Payload;
import dev.pyrope.resp.rdb.RdbException;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Request;
import java.util.Set;

/** The subcommands of FUNCTION that add and remove libraries. */
final class LibraryChanges {
    private LibraryChanges() {}

    static void load(Call call) {
        Request request = call.request();
        int last = request.count() - 1;
        for (int index = 2; index < last; index++) {
            if (!request.is(index, "replace")) {
                throw new ErrorReply("ERR Unknown option given: " + request.text(index));
            }
        }
        boolean replaces = last > 2;
        String source = request.text(last);
        String name = LibraryHeader.name(source);
        Functions.of(call).change(call, (catalog, loader) -> {
            if (catalog.remove(name) && !replaces) {
                throw taken(name);
            }
            catalog.add(loader.load(name, source));
        });
        call.reply().bulk(name);
    }

    static void delete(Call call) {
        Functions.of(call).change(call, (catalog, loader) -> {
            if (!catalog.remove(call.request().text(2))) {
                throw new ErrorReply("ERR Library not found");
            }
        });
        call.reply().ok();
    }

    static void flush(Call call) {
        Request request = atMost(3, call);
        if (request.count() == 3 && !request.is(2, "sync") && !request.is(2, "async")) {
            throw new ErrorReply("ERR FUNCTION FLUSH only supports SYNC|ASYNC option");
        }
        Functions.of(call).change(call, (catalog, loader) -> catalog.clear());
        call.reply().ok();
    }

    static void restore(Call call) {
        Request request = atMost(4, call);
        String policy = request.count() == 4 ? request.lowerCase(3) : "append";
        if (!Set.of("flush", "append", "replace").contains(policy)) {
            throw new ErrorReply("ERR Wrong restore policy given, value should be either FLUSH, APPEND or REPLACE.");
        }
        Functions.of(call).change(call, (catalog, loader) -> {
            FunctionCatalog restored = loadPayload(call, loader);
            if (policy.equals("flush")) {
                catalog.clear();
            }
            for (FunctionLibrary library : restored.libraries()) {
                if (catalog.remove(library.name()) && policy.equals("append")) {
                    throw new ErrorReply("ERR Library " + library.name() + " already exists");
                }
            }
            restored.libraries().forEach(catalog::add);
        });
        call.reply().ok();
    }

    private static FunctionCatalog loadPayload(Call call, Functions.Loader loader) {
        Slice payload = call.value(2);
        if (!Payload.isIntact(payload)) {
            throw new ErrorReply("ERR DUMP payload version or checksum are wrong");
        }
        long budget = call.instance().store().stats().memoryLimit();
        FunctionCatalog restored = new FunctionCatalog();
        try {
            FunctionPayload.forEach(payload, expanded -> checkExpansion(expanded, budget), bytes -> {
                String source = new String(bytes, ISO_8859_1);
                String name = LibraryHeader.name(source);
                if (restored.library(name) != null) {
                    throw taken(name);
                }
                restored.add(loader.load(name, source));
            });
        } catch (RdbException damaged) {
            throw new ErrorReply("ERR " + damaged.getMessage());
        }
        return restored;
    }

    /** A short payload may stand for sources that are far longer. */
    private static void checkExpansion(long bytes, long budget) {
        if (bytes > budget) {
            throw new StoreFullException("The payload expands to more than the memory budget can hold", false);
        }
    }

    private static Request atMost(int count, Call call) {
        Request request = call.request();
        if (request.count() > count) {
            throw new ErrorReply("ERR unknown subcommand or wrong number of arguments for '" + request.text(1)
                    + "'. Try FUNCTION HELP.");
        }
        return request;
    }

    private static ErrorReply taken(String name) {
        return new ErrorReply("ERR Library '" + name + "' already exists");
    }
}
