package dev.pyrope.memcached.text;

import dev.pyrope.memcached.Host;
import dev.pyrope.memcached.Settings;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.stats.Event;
import dev.pyrope.memcached.stats.Reports;
import dev.pyrope.memcached.wire.Line;
import dev.pyrope.memcached.wire.Reply;
import java.util.Map;

/** The commands that name no key. Those that tune memcached's own machinery get its answer for "switched off". */
final class Administration {
    private static final int LEAST_MEGABYTES = 8;

    private final Items items;
    private final Line line;
    private final Settings settings;
    private final Host host;
    private final Reports reports;
    private final Dumps dumps;

    Administration(Items items, Line line, Settings settings, Host host, Reports reports) {
        this.items = items;
        this.line = line;
        this.settings = settings;
        this.host = host;
        this.reports = reports;
        dumps = new Dumps(items, line, settings.dumpEnabled());
    }

    void run(Command command) {
        switch (command) {
            case FLUSH_ALL -> flush();
            case STATS -> stats();
            case VERSION -> line.reply("VERSION " + Reports.VERSION);
            case VERBOSITY -> verbosity();
            case QUIT, ENDLESS -> line.client().closeAfterReply();
            case SHUTDOWN -> shutDown();
            case CACHE_MEMLIMIT -> memoryLimit();
            case LRU_CRAWLER -> crawler();
            case SLABS -> slabs();
            case WATCH -> line.reply("CLIENT_ERROR watch commands not allowed");
            default -> unknown();
        }
    }

    /** {@code flush_all [delay] [noreply]} */
    private void flush() {
        boolean hasDelay = line.count() > (line.heedNoreply() ? 2 : 1);
        if (!settings.flushEnabled()) {
            line.reply("CLIENT_ERROR flush_all not allowed");
        } else if (hasDelay && !line.readSigned(1, 0)) {
            line.reply(Reply.BAD_EXPTIME);
        } else {
            items.flush(hasDelay ? line.lowBits() : 0);
            line.reply("OK");
        }
        items.count(Event.CMD_FLUSH);
    }

    private void stats() {
        String name = line.count() > 1 ? line.text(1) : "";
        switch (name) {
            case "reset" -> {
                reports.reset();
                line.reply("RESET");
            }
            case "detail" -> detail();
            case "cachedump" -> dumps.cacheDump();
            default -> report(name);
        }
    }

    private void report(String name) {
        Map<String, Object> group = reports.group(name, items.now());
        if (group == null) {
            line.reply(Reply.UNKNOWN);
        } else {
            group.forEach((figure, value) -> line.reply("STAT " + figure + " " + value));
            line.reply("END");
        }
    }

    private void detail() {
        if (line.is(2, "on") || line.is(2, "off")) {
            reports.prefixes().enable(line.is(2, "on"));
            line.reply("OK");
        } else if (line.is(2, "dump")) {
            Reply.text(line.output(), reports.prefixes().dump());
        } else {
            line.reply("CLIENT_ERROR usage: stats detail on|off|dump");
        }
    }

    private void verbosity() {
        line.heedNoreply();
        if (line.readUnsigned(1, 0)) {
            reports.setVerbosity(Integer.toUnsignedLong(line.lowBits()));
            line.reply("OK");
        } else {
            line.reply(Reply.BAD_FORMAT);
        }
    }

    private void shutDown() {
        if (!host.allowsShutdown()) {
            line.reply("ERROR: shutdown not enabled");
        } else if (line.count() == 1 || (line.count() == 2 && line.is(1, "graceful"))) {
            line.client().closeAfterReply();
            host.shutDown();
        } else {
            line.reply("CLIENT_ERROR invalid shutdown mode");
        }
    }

    private void memoryLimit() {
        line.heedNoreply();
        if (!line.readUnsigned(1, 0)) {
            line.reply(Reply.UNKNOWN);
        } else if (Long.compareUnsigned(line.number(), LEAST_MEGABYTES) < 0) {
            line.reply("MEMLIMIT_TOO_SMALL cannot set maxbytes to less than 8m");
        } else {
            line.reply("MEMLIMIT_ADJUST_FAILED out of bounds or unable to adjust");
        }
    }

    private void crawler() {
        if (line.is(1, "metadump")) {
            dumps.metaDump();
        } else {
            line.reply(line.is(1, "crawl") ? "CLIENT_ERROR lru crawler disabled" : Reply.UNKNOWN);
        }
    }

    private void slabs() {
        if (line.is(1, "reassign") && line.count() == 4) {
            line.reply("CLIENT_ERROR slab reassignment disabled");
        } else if (line.is(1, "automove")) {
            line.heedNoreply();
            line.reply(line.is(2, "ratio") || line.readUnsigned(2, 0) ? Reply.UNKNOWN : Reply.BAD_FORMAT);
        } else {
            line.reply(Reply.UNKNOWN);
        }
    }

    /** A web page can make a browser post to a server on loopback, and the body's lines would run as commands. */
    private void unknown() {
        if (line.count() > 0 && line.startsWith(line.count() - 1, "HTTP/")) {
            line.client().closeAfterReply();
        } else {
            line.reply(Reply.UNKNOWN);
        }
    }
}
