package dev.pyrope.server;

import static dev.pyrope.server.Options.CLIENT_QUERY_BUFFER_LIMIT;
import static dev.pyrope.server.Options.DIR;
import static dev.pyrope.server.Options.IO_THREADS;
import static dev.pyrope.server.Options.MAXCLIENTS;
import static dev.pyrope.server.Options.MEMORY;
import static dev.pyrope.server.Options.SAVE;
import static dev.pyrope.server.Options.TCP_KEEPALIVE;
import static dev.pyrope.server.Options.TIMEOUT;

import dev.pyrope.net.Limits;
import dev.pyrope.resp.Settings;
import dev.pyrope.server.Option.Setting;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.Spelling;
import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.TextFile;
import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** The value of every option, with the defaults that depend on the machine worked out. Safe from any thread. */
final class Configuration implements Settings, Limits {
    private static final int MOST_THREADS_BY_DEFAULT = 16;

    private final Machine machine;
    private final String file;
    private final Map<String, Directive> ignored = new LinkedHashMap<>();
    private final List<String> warnings = new ArrayList<>();

    private Path redisDirectory = Path.of("").toAbsolutePath();

    /** Replaced as a whole once the server runs, so that readers need no lock. */
    private volatile Map<String, Setting<?>> settings = new LinkedHashMap<>();

    private Configuration(Machine machine, String file) {
        this.machine = machine;
        this.file = file;
        Options.all().forEach(option -> put(option.parse(option.byDefault())));
    }

    /** Reads the arguments of {@code pyrope server}: an optional file, then flags, which override it. */
    static Configuration parse(List<String> arguments, Machine machine) throws StartFailure {
        String first = arguments.isEmpty() ? "--" : arguments.get(0);
        boolean isStandardInput = first.equals(TextFile.STANDARD_INPUT);
        boolean hasFile = isStandardInput || !first.startsWith("-");
        List<Directive> directives = new ArrayList<>(hasFile ? ConfigFile.read(first) : List.of());
        directives.addAll(Flags.parse(arguments.subList(hasFile ? 1 : 0, arguments.size())));

        Configuration configuration = new Configuration(machine, hasFile && !isStandardInput ? absolute(first) : "");
        // Only the last word on an option is judged, so that a flag can overrule a line that would be refused.
        Map<String, Directive> last = new LinkedHashMap<>();
        directives.forEach(directive -> last.merge(directive.name(), directive, Configuration::overrule));
        for (Directive directive : last.values()) {
            configuration.apply(directive);
        }
        configuration.resolve(last.containsKey(DIR.name()));
        return configuration;
    }

    @SuppressWarnings("unchecked") // A setting is kept under its own option's name.
    <T> T get(Option<T> option) {
        return ((Setting<T>) Objects.requireNonNull(settings.get(option.name()))).value();
    }

    /** The absolute path of the configuration file, or an empty string. */
    String file() {
        return file;
    }

    /** Where Redis would work with these options: in {@code dir} if that is given, or else where it was started. */
    Path redisDirectory() {
        return redisDirectory;
    }

    /** Whether the user asked that other machines be kept out while there is no password. */
    boolean isProtected() {
        Directive mode = ignored.get(ForeignOptions.PROTECTED_MODE);
        return mode != null && mode.value().equalsIgnoreCase("yes");
    }

    /** What was asked for and is not done. */
    List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Map<String, String> values() {
        Map<String, String> values = new LinkedHashMap<>();
        settings.forEach((name, setting) -> values.put(name, setting.text()));
        return values;
    }

    @Override
    public boolean isMutable(String name) {
        return Objects.requireNonNull(Options.named(name)).isMutable();
    }

    @Override
    public synchronized void set(Map<String, String> changes) throws Rejected {
        Map<String, Setting<?>> changed = new LinkedHashMap<>(settings);
        for (Map.Entry<String, String> change : changes.entrySet()) {
            String name = change.getKey();
            Setting<?> setting;
            try {
                setting = Objects.requireNonNull(Options.named(name)).parse(change.getValue());
            } catch (IllegalArgumentException invalid) {
                throw new Rejected(name, String.valueOf(invalid.getMessage()));
            }
            if (name.equals(MAXCLIENTS.name()) && (Integer) setting.value() > clientsAllowed()) {
                throw new Rejected(
                        name,
                        "The operating system is not able to handle the specified number of clients, try with "
                                + clientsAllowed());
            }
            changed.put(name, setting);
        }
        settings = changed;
    }

    @Override
    public int maxConnections() {
        return get(MAXCLIENTS);
    }

    @Override
    public long maxInput() {
        return get(CLIENT_QUERY_BUFFER_LIMIT);
    }

    @Override
    public long idleSeconds() {
        return get(TIMEOUT);
    }

    @Override
    public int keepAliveSeconds() {
        return get(TCP_KEEPALIVE);
    }

    /** A later directive replaces an earlier one, but for save rules, which add up as they do in Redis. */
    private static Directive overrule(Directive earlier, Directive later) {
        if (!later.name().equals(SAVE.name()) || later.value().isBlank()) {
            return later;
        }
        return new Directive(later.name(), List.of((earlier.value() + " " + later.value()).strip()), later.place());
    }

    private void apply(Directive directive) throws StartFailure {
        Option<?> option = Options.named(directive.name());
        if (option != null) {
            String text = option.syntax().isList() ? directive.value() : directive.onlyWord();
            try {
                put(option.parse(text));
            } catch (IllegalArgumentException invalid) {
                throw directive.failure("can't be '" + text + "': " + invalid.getMessage());
            }
        } else if (ForeignOptions.includes(directive.name())) {
            ForeignOptions.check(directive);
            ignored.put(directive.name(), directive);
        } else {
            String nearest =
                    Spelling.nearest(directive.name(), Options.all().stream().map(Option::name));
            throw directive.failure("unknown option; the nearest is " + directive.spell(nearest));
        }
    }

    private void resolve(boolean hasDirectory) throws StartFailure {
        put(new Setting<>(DIR, absolute(get(DIR))));
        Path directory = Path.of(get(DIR));
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new StartFailure("dir " + directory + " is not a directory");
        }
        if (hasDirectory) {
            redisDirectory = directory;
        }
        warnOfRedisData();
        if (get(IO_THREADS) == 0) {
            put(new Setting<>(IO_THREADS, Math.min(machine.cores(), MOST_THREADS_BY_DEFAULT)));
        }
        if (get(MEMORY) == 0) {
            put(new Setting<>(MEMORY, machine.memory() / 2));
        }
        if (get(MEMORY) > machine.memory()) {
            warnings.add("The memory budget is more than this machine or container has");
        }
        if (get(MAXCLIENTS) > clientsAllowed()) {
            put(new Setting<>(MAXCLIENTS, (int) clientsAllowed()));
            warnings.add("maxclients is lowered to " + get(MAXCLIENTS) + " to fit the limit on open files (ulimit -n)");
        }
        List<String> unused = ignored.keySet().stream()
                .filter(name -> !name.equals(ForeignOptions.PROTECTED_MODE))
                .toList();
        if (!unused.isEmpty()) {
            warnings.add("These Redis options have no effect here: " + String.join(", ", unused));
        }
    }

    private void warnOfRedisData() {
        ForeignOptions.DATA_FILES.forEach((option, byDefault) -> {
            Directive given = ignored.get(option);
            File data = new File(redisDirectory.toFile(), given == null ? byDefault : given.value());
            if (!data.toString().equals(redisDirectory.toString()) && data.exists()) {
                warnings.add(data + " is not loaded, because Pyrope can't read Redis's files; it is left as it is");
            }
        });
    }

    private long clientsAllowed() {
        return machine.connectionsAllowed(get(IO_THREADS));
    }

    private void put(Setting<?> setting) {
        settings.put(setting.option().name(), setting);
    }

    private static String absolute(String path) {
        return Path.of(path).toAbsolutePath().normalize().toString();
    }
}
