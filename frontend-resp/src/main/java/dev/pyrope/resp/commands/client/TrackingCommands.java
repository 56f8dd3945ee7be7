package dev.pyrope.resp.commands.client;

import static dev.pyrope.resp.commands.client.ClientCommands.client;

import dev.pyrope.resp.commands.syntax.Options;
import dev.pyrope.resp.dispatch.Call;
import dev.pyrope.resp.dispatch.Client;
import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.push.Tracker;
import dev.pyrope.resp.push.Tracker.Choice;
import dev.pyrope.resp.push.Tracker.Mode;
import dev.pyrope.resp.wire.ErrorReply;
import dev.pyrope.resp.wire.Reply;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** The subcommands of CLIENT for caches on the client's side. */
final class TrackingCommands {
    private static final String OFF_FIRST =
            " before disabling tracking for this client, and then re-enabling it with a different mode.";

    private TrackingCommands() {}

    static void register(CommandTable table) {
        table.add(client(
                        "tracking",
                        -3,
                        "<ON|OFF> [REDIRECT id] [PREFIX prefix]... [BCAST] [OPTIN] [OPTOUT] [NOLOOP]",
                        "Starts or stops telling the client when keys that it may have cached change.")
                .runs(TrackingCommands::tracking));
        table.add(client("caching", 3, "<YES|NO>", "Says whether the next command's keys are tracked.")
                .runs(TrackingCommands::caching));
        table.add(client("getredir", 2, "", "Returns the id of the client that gets this one's invalidations.")
                .runs(call -> call.reply().integer(redirect(choice(call.client())))));
        table.add(client("trackinginfo", 2, "", "Describes the connection's tracking.")
                .runs(TrackingCommands::info));
    }

    /** Null while the client does not track. */
    static @Nullable Choice choice(Client client) {
        Tracker tracker = Tracker.find(client);
        return tracker == null ? null : tracker.choice();
    }

    static long redirect(@Nullable Choice choice) {
        return choice == null ? -1 : choice.redirect();
    }

    private static void tracking(Call call) {
        Words words = new Words(call);
        if (Options.either(call.request(), 2, "on", "off")) {
            Choice choice = words.choose(choice(call.client()));
            Tracker.of(call).start(choice);
        } else if (choice(call.client()) != null) {
            Tracker.of(call).stop();
        }
        call.reply().ok();
    }

    private static void caching(Call call) {
        Choice choice = choice(call.client());
        if (choice == null) {
            throw new ErrorReply(
                    "ERR CLIENT CACHING can be called only when the client is in tracking mode with OPTIN or OPTOUT mode enabled");
        }
        boolean yes = Options.either(call.request(), 2, "yes", "no");
        if (choice.mode() != (yes ? Mode.OPT_IN : Mode.OPT_OUT)) {
            throw new ErrorReply("ERR CLIENT CACHING " + (yes ? "YES" : "NO")
                    + " is only valid when tracking is enabled in " + (yes ? "OPTIN" : "OPTOUT") + " mode.");
        }
        Tracker.of(call).cacheNext();
        call.reply().ok();
    }

    private static void info(Call call) {
        Choice choice = choice(call.client());
        List<String> flags = choice == null ? List.of("off") : flags(Tracker.of(call), choice);
        Set<String> prefixes = choice == null ? Set.of() : choice.prefixes();
        Reply reply = call.reply();
        reply.map(3);
        reply.bulk("flags");
        reply.set(flags.size());
        flags.forEach(reply::bulk);
        reply.entry("redirect", redirect(choice));
        reply.bulk("prefixes");
        reply.array(prefixes.size());
        prefixes.forEach(reply::bulk);
    }

    private static List<String> flags(Tracker tracker, Choice choice) {
        List<String> flags = new ArrayList<>(
                switch (choice.mode()) {
                    case READS -> List.of("on");
                    case BROADCAST -> List.of("on", "bcast");
                    case OPT_IN -> tracker.isCaching() ? List.of("on", "optin", "caching-yes") : List.of("on", "optin");
                    case OPT_OUT ->
                        tracker.isCaching() ? List.of("on", "optout", "caching-no") : List.of("on", "optout");
                });
        if (choice.noLoop()) {
            flags.add("noloop");
        }
        if (tracker.isRedirectBroken()) {
            flags.add("broken_redirect");
        }
        return flags;
    }

    /** The options of CLIENT TRACKING, which are read even when it is turned off. */
    private static final class Words {
        private final List<String> prefixes = new ArrayList<>();
        private long redirect;
        private boolean broadcast;
        private boolean optIn;
        private boolean optOut;
        private boolean noLoop;

        Words(Call call) {
            Request request = call.request();
            for (int index = 3; index < request.count(); index++) {
                switch (request.lowerCase(index)) {
                    case "bcast" -> broadcast = true;
                    case "optin" -> optIn = true;
                    case "optout" -> optOut = true;
                    case "noloop" -> noLoop = true;
                    case "prefix" -> prefixes.add(request.text(Options.value(request, ++index)));
                    case "redirect" -> readRedirect(call, Options.value(request, ++index));
                    default -> throw ErrorReply.syntax();
                }
            }
        }

        /** The choice that follows the present one. */
        Choice choose(@Nullable Choice present) {
            if (!broadcast && !prefixes.isEmpty()) {
                throw new ErrorReply("ERR PREFIX option requires BCAST mode to be enabled");
            }
            if (present != null && broadcast != (present.mode() == Mode.BROADCAST)) {
                throw new ErrorReply("ERR You can't switch BCAST mode on/off" + OFF_FIRST);
            }
            if (broadcast && (optIn || optOut)) {
                throw new ErrorReply("ERR OPTIN and OPTOUT are not compatible with BCAST");
            }
            if (optIn && optOut) {
                throw new ErrorReply("ERR You can't specify both OPTIN mode and OPTOUT mode");
            }
            if (present != null
                    && ((optIn && present.mode() == Mode.OPT_OUT) || (optOut && present.mode() == Mode.OPT_IN))) {
                throw new ErrorReply("ERR You can't switch OPTIN/OPTOUT mode" + OFF_FIRST);
            }
            NavigableSet<String> all = new TreeSet<>(present == null ? Set.of() : present.prefixes());
            checkOverlaps(all);
            all.addAll(broadcast && prefixes.isEmpty() ? List.of("") : prefixes);
            return new Choice(mode(), noLoop, redirect, Collections.unmodifiableNavigableSet(all));
        }

        private Mode mode() {
            if (optIn || optOut) {
                return optIn ? Mode.OPT_IN : Mode.OPT_OUT;
            }
            return broadcast ? Mode.BROADCAST : Mode.READS;
        }

        private void readRedirect(Call call, int index) {
            if (redirect != 0) {
                throw new ErrorReply("ERR A client can only redirect to a single other client");
            }
            redirect = call.request().integer(index);
            if (call.instance().client(redirect).isEmpty()) {
                throw new ErrorReply("ERR The client ID you want redirect to does not exist");
            }
        }

        private void checkOverlaps(NavigableSet<String> existing) {
            NavigableSet<String> given = new TreeSet<>();
            for (String prefix : prefixes) {
                String old = overlap(existing, prefix);
                if (old != null) {
                    throw overlapping(prefix, "an existing", old);
                }
                String earlier = overlap(given, prefix);
                if (earlier != null) {
                    throw overlapping(earlier, "another provided", prefix);
                }
                given.add(prefix);
            }
        }

        /** Among prefixes that don't overlap each other only a neighbour can overlap a new one. The empty one may be there too. */
        private static @Nullable String overlap(NavigableSet<String> others, String prefix) {
            String below = others.contains("") ? "" : others.floor(prefix);
            if (below != null && prefix.startsWith(below)) {
                return below;
            }
            String above = others.higher(prefix);
            return above != null && above.startsWith(prefix) ? above : null;
        }

        private static ErrorReply overlapping(String prefix, String which, String other) {
            return new ErrorReply("ERR Prefix '" + prefix + "' overlaps with " + which + " prefix '" + other
                    + "'. Prefixes for a single client must not overlap.");
        }
    }
}
