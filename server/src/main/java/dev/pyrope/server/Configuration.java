package dev.pyrope.server;

import static dev.pyrope.server.Options.CLIENT_QUERY_BUFFER_LIMIT;
import static dev.pyrope.server.Options.DIR;
import static dev.pyrope.server.Options.IO_THREADS;
import static dev.pyrope.server.Options.MAXCLIENTS;
import static dev.pyrope.server.Options.MEMORY;
import static dev.pyrope.server.Options.TCP_KEEPALIVE;
import static dev.pyrope.server.Options.TIMEOUT;

import dev.pyrope.net.Limits;
import dev.pyrope.resp.Settings;
import dev.pyrope.server.Option.Change;
import dev.pyrope.server.Option.Choice;
import dev.pyrope.server.startup.Machine;
import dev.pyrope.server.startup.Spelling;
import dev.pyrope.server.startup.StartFailure;
import dev.pyrope.server.startup.TextFile;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/** The value of every option, with the defaults that depend on the machine worked out. Safe from any thread. */
final class Configuration implements Settings, Limits {
    private static final int MOST_THREADS_BY_DEFAULT = 16;

    /** The options that name Redis's data files. */
    private static final List<String> DATA_FILES = List.of("dbfilename", "appenddirname", "appendfilename");

    private final Machine machine;
    private final String file;
    private final TlsInForce tls = new TlsInForce(this);
    private final ModuleLines modules = new ModuleLines();
    private final List<String> ignored = new ArrayList<>();
    private final List<String> warnings = new ArrayList<>();

    private Path redisDirectory = Path.of("").toAbsolutePath();

    private final Map<String, List<String>> users = new LinkedHashMap<>();

    /** Replaced as a whole once the server runs, so that readers need no lock. */
    private volatile Map<String, Choice<?>> choices = new LinkedHashMap<>();

    /** What was asked for, before the machine filled in or lowered anything, for CONFIG REWRITE. Guarded by this. */
    private final Map<String, Choice<?>> requested = new LinkedHashMap<>();

    /** Keeps two rewrites apart, while leaving CONFIG SET free of the disk. */
    private final Object rewriting = new Object();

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
        directives.stream().filter(Directive::isUser).forEach(configuration::declareUser);
        directives.removeIf(Directive::isUser);
        configuration.modules.takeFrom(directives);
        // Only the last word on an option is judged, so that a flag can overrule a line that would be refused.
        Map<String, Directive> last = Directive.lastWords(directives);
        for (Directive directive : last.values()) {
            configuration.apply(directive);
        }
        configuration.resolve(last.containsKey(DIR.name()));
        return configuration;
    }

    @SuppressWarnings("unchecked") // A choice is kept under its own option's name.
    <T> T get(Option<T> option) {
        return ((Choice<T>) Objects.requireNonNull(choices.get(option.name()))).value();
    }

    TlsInForce tls() {
        return tls;
    }

    ModuleLines modules() {
        return modules;
    }

    Machine machine() {
        return machine;
    }

    /** The absolute path of the configuration file, or an empty string. */
    String file() {
        return file;
    }

    /** Where Redis would work with these options: in {@code dir} if that is given, or else where it was started. */
    Path redisDirectory() {
        return redisDirectory;
    }

    /** What was asked for and is not done. */
    List<String> warnings() {
        return List.copyOf(warnings);
    }

    @Override
    public Map<String, String> values() {
        Map<String, String> values = new LinkedHashMap<>();
        choices.forEach((name, choice) -> values.put(name, choice.text()));
        return values;
    }

    @Override
    public Map<String, String> aliases() {
        return Options.aliases();
    }

    @Override
    public boolean isHidden(String name) {
        return InertOptions.HIDDEN.contains(name);
    }

    @Override
    public Access access(String name) {
        boolean namesData = name.equals(DIR.name()) || name.equals("dbfilename");
        if (namesData && choice("enable-protected-configs").text().equals("no")) {
            return Access.PROTECTED;
        }
        return choice(name).option().change() == Change.NONE ? Access.IMMUTABLE : Access.MUTABLE;
    }

    @Override
    public synchronized void set(Map<String, String> changes) throws Rejected {
        Map<String, Choice<?>> changed = new LinkedHashMap<>();
        for (Map.Entry<String, String> change : changes.entrySet()) {
            Choice<?> old = choice(change.getKey());
            try {
                Choice<?> choice = old.option().parse(change.getValue());
                if (!choice.equals(old)) {
                    check(choice);
                    changed.put(change.getKey(), choice);
                }
            } catch (IllegalArgumentException invalid) {
                throw new Rejected(change.getKey(), String.valueOf(invalid.getMessage()));
            }
        }
        Map<String, Choice<?>> all = new LinkedHashMap<>(choices);
        all.putAll(changed);
        choices = all;
        requested.putAll(changed);
    }

    @Override
    public void rewrite() throws IOException {
        synchronized (rewriting) {
            new ConfigRewrite(requested()).applyTo(Path.of(file));
        }
    }

    @Override
    public void rewrite(List<List<String>> users) throws IOException {
        synchronized (rewriting) {
            new ConfigRewrite(requested()).withUsers(users).applyTo(Path.of(file));
        }
    }

    @Override
    public Optional<Path> aclFile() {
        return Settings.super.aclFile().map(redisDirectory::resolve);
    }

    @Override
    public Map<String, List<String>> declaredUsers() {
        return Collections.unmodifiableMap(users);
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

    /** Scripts and tests with a few connections often rely on Redis's serving them in the order of arrival. */
    @Override
    public int connectionsTogether() {
        return 4;
    }

    @Override
    public int keepAliveSeconds() {
        return get(TCP_KEEPALIVE);
    }

    private Choice<?> choice(String name) {
        return Objects.requireNonNull(choices.get(name));
    }

    private synchronized Map<String, Choice<?>> requested() {
        return new LinkedHashMap<>(requested);
    }

    /** Throws an {@link IllegalArgumentException} if the running server can't change to this valid value. */
    private void check(Choice<?> choice) {
        Option<?> option = choice.option();
        if (!option.isMutable()) {
            throw new IllegalArgumentException("can't set immutable config");
        }
        if (option.equals(MAXCLIENTS) && (Integer) choice.value() > clientsAllowed()) {
            throw new IllegalArgumentException(
                    "The operating system is not able to handle the specified number of clients, try with "
                            + clientsAllowed());
        }
    }

    /** A flag's words may come as one argument, which spares quoting each rule from the shell. */
    private void declareUser(Directive user) {
        List<String> words =
                user.isFlag() && user.words().size() == 1 ? List.of(user.value().split(" +", -1)) : user.words();
        users.put(
                "user number " + (users.size() + 1) + (user.isFlag() ? " (--user)" : " (" + user.place() + ")"), words);
    }

    private void apply(Directive directive) throws StartFailure {
        Option<?> option = Options.named(directive.name());
        if (option != null) {
            String text = directive.textFor(option);
            try {
                put(option.parse(text));
            } catch (Option.Unsupported unsupported) {
                throw directive.failure(String.valueOf(unsupported.getMessage()));
            } catch (IllegalArgumentException invalid) {
                throw directive.failure("can't be '" + text + "': " + invalid.getMessage());
            }
            if (!option.hasEffect()) {
                ignored.add(directive.name());
            }
        } else if (ForeignOptions.includes(directive.name())) {
            ForeignOptions.check(directive);
            ignored.add(directive.name());
        } else {
            String nearest = Spelling.nearest(
                    directive.name(),
                    Stream.concat(Options.all().stream().map(Option::name), Stream.of(ModuleLines.NAME)));
            throw directive.failure("unknown option; the nearest is " + directive.spell(nearest));
        }
    }

    private synchronized void resolve(boolean hasDirectory) throws StartFailure {
        requested.putAll(choices);
        put(new Choice<>(DIR, absolute(get(DIR))));
        Path directory = Path.of(get(DIR));
        if (Files.exists(directory) && !Files.isDirectory(directory)) {
            throw new StartFailure("dir " + directory + " is not a directory");
        }
        if (hasDirectory) {
            redisDirectory = directory;
            requested.put(DIR.name(), choice(DIR.name()));
        }
        warnOfRedisData();
        if (get(IO_THREADS) == 0) {
            put(new Choice<>(IO_THREADS, Math.min(machine.cores(), MOST_THREADS_BY_DEFAULT)));
        }
        if (get(MEMORY) == 0) {
            put(new Choice<>(MEMORY, machine.memory() / 2));
        }
        if (get(MEMORY) > machine.memory()) {
            warnings.add("The memory budget is more than this machine or container has");
        }
        if (get(MAXCLIENTS) > clientsAllowed()) {
            put(new Choice<>(MAXCLIENTS, (int) clientsAllowed()));
            warnings.add("maxclients is lowered to " + get(MAXCLIENTS) + " to fit the limit on open files (ulimit -n)");
        }
        if (!ignored.isEmpty()) {
            warnings.add("These Redis options have no effect here: " + String.join(", ", ignored));
        }
    }

    private void warnOfRedisData() {
        DATA_FILES.forEach(name -> {
            File data = new File(redisDirectory.toFile(), choice(name).text());
            if (!data.toString().equals(redisDirectory.toString()) && data.exists()) {
                warnings.add(data + " is not loaded, because Pyrope can't read Redis's files; it is left as it is");
            }
        });
    }

    private long clientsAllowed() {
        return machine.connectionsAllowed(get(IO_THREADS));
    }

    private void put(Choice<?> choice) {
        choices.put(choice.option().name(), choice);
    }

    private static String absolute(String path) {
        return Path.of(path).toAbsolutePath().normalize().toString();
    }
}
