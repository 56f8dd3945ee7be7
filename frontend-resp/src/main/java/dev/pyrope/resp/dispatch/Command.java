package dev.pyrope.resp.dispatch;

import dev.pyrope.resp.dispatch.KeySpec.Counted;
import dev.pyrope.resp.dispatch.KeySpec.Index;
import dev.pyrope.resp.dispatch.KeySpec.Keyword;
import dev.pyrope.resp.dispatch.KeySpec.Range;
import dev.pyrope.resp.dispatch.KeySpec.Unknown;
import dev.pyrope.resp.wire.Request;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** A row of the {@link CommandTable}. It does not change once the server runs. */
public final class Command {
    /** Stands for an argument that is missing, or no database's number. */
    public static final int NO_DATABASE = -1;

    /** What a command does. It writes exactly one reply, or throws a {@link dev.pyrope.resp.wire.ErrorReply}. */
    @FunctionalInterface
    public interface Action {
        void run(Call call);
    }

    private final String name;
    private final int arity;
    private final String syntax;
    private final String summary;
    private final Set<Flag> flags;
    private final @Nullable Function<Call, Set<Flag>> requestFlags;
    private final Set<Category> categories;
    private final List<String> tips;
    private final List<KeySpec> keys;
    private final @Nullable Function<Request, Set<KeyFlag>> keyFlags;
    private final Keys.@Nullable Finder finder;
    private final Scope scope;
    private final @Nullable Function<Request, Scope> scopes;
    private final @Nullable ToIntFunction<Request> database;
    private final @Nullable ToLongFunction<Call> rewrites;
    private final @Nullable Action guard;
    private final Action action;
    private final int soleKey;
    private final boolean hasKeys;
    private final boolean writesAllKeys;
    private final boolean atomicByItself;
    private final boolean plain;
    private final boolean growsCollection;
    private final NameIndex subcommands = new NameIndex();
    private boolean container;
    private int id;

    private Command(Builder row, Action action) {
        name = row.name;
        arity = row.arity;
        syntax = row.syntax;
        summary = row.summary;
        flags = Collections.unmodifiableSet(row.allFlags());
        categories = Collections.unmodifiableSet(row.allCategories());
        requestFlags = row.requestFlags;
        tips = row.tips;
        keys = List.copyOf(row.keys);
        keyFlags = row.keyFlags;
        finder = row.finder;
        hasKeys = keys.stream().anyMatch(KeySpec::isKey);
        scope = row.scope == Scope.KEYS && hasKeys && flags.contains(Flag.BLOCKING) ? Scope.STEPS : row.scope;
        scopes = row.scopes;
        writesAllKeys = flags.contains(Flag.WRITE) && keys.stream().noneMatch(KeySpec::writes);
        database = row.database;
        rewrites = row.rewrites;
        guard = row.guard;
        this.action = action;
        soleKey = hasKeys
                        && finder == null
                        && keys.size() == 1
                        && keys.get(0).first() == keys.get(0).last()
                ? keys.get(0).first()
                : 0;
        growsCollection = flags.contains(Flag.DENYOOM) && categories.stream().anyMatch(Category::isCollection);
        atomicByItself = scopes == null
                && !growsCollection
                && switch (scope) {
                    case KEYS -> !hasKeys || soleKey != 0;
                    case STEPS, EXCLUSIVE, SCRIPT -> false;
                    case DATABASE, CONTROL -> true;
                };
        plain = atomicByItself && soleKey != 0 && categories.contains(Category.STRING);
    }

    /**
     * Starts a row.
     *
     * @param name in lower case; a subcommand's is like {@code client|id}
     * @param arity the number of arguments with the name, or minus the least number
     * @param syntax the arguments: {@code WORD}, {@code value}, {@code [optional]}, {@code <one|other>}, {@code many...}
     */
    public static Builder command(String name, int arity, String syntax, String summary) {
        return new Builder(name, arity, syntax, summary);
    }

    public String name() {
        return name;
    }

    /** The name without its container's. */
    public String lastName() {
        return name.substring(name.indexOf('|') + 1);
    }

    public int arity() {
        return arity;
    }

    public boolean accepts(int arguments) {
        return arity > 0 ? arguments == arity : arguments >= -arity;
    }

    public String syntax() {
        return syntax;
    }

    public String summary() {
        return summary;
    }

    public Set<Flag> flags() {
        return flags;
    }

    /** The flags of the request that the call points at. */
    public Set<Flag> flags(Call call) {
        return requestFlags == null ? flags : requestFlags.apply(call);
    }

    /** Whether the command is of {@link Scope#SCRIPT}. */
    public boolean isScript() {
        return scope == Scope.SCRIPT;
    }

    public Set<Category> categories() {
        return categories;
    }

    public List<String> tips() {
        return tips;
    }

    public List<KeySpec> keys() {
        return keys;
    }

    /** What this request does with the keys of one of the command's specifications. */
    public Set<KeyFlag> keyFlags(KeySpec spec, Request request) {
        return keyFlags == null ? spec.flags() : keyFlags.apply(request);
    }

    public List<Command> subcommands() {
        return subcommands.all();
    }

    void addSubcommand(Command subcommand) {
        subcommands.add(subcommand);
        container = true;
    }

    /** This command, or the subcommand that the request goes on to name. */
    @Nullable
    Command resolve(Request request) {
        return container && request.count() > 1 ? subcommands.find(request, 1) : this;
    }

    Scope scope() {
        return scope;
    }

    Scope scope(Request request) {
        return scopes == null ? scope : scopes.apply(request);
    }

    /** See {@link Builder#guard}. */
    void checkGuard(Call call) {
        if (guard != null) {
            guard.run(call);
        }
    }

    Action action() {
        return action;
    }

    /** The command's place in the table. The hot path keeps this in place of a reference. */
    int id() {
        return id;
    }

    void id(int id) {
        this.id = id;
    }

    /** The index of the key, if there is always exactly one; otherwise 0. */
    int soleKey() {
        return soleKey;
    }

    /** Whether no request for this command needs a transaction around it. */
    boolean isAtomicByItself() {
        return atomicByItself;
    }

    /** Whether the command is one operation on one string, so quick that reading the clock for it would show. */
    boolean isPlain() {
        return plain;
    }

    /** Whether the command adds to a collection, by an amount that the store can't tell beforehand. */
    boolean growsCollection() {
        return growsCollection;
    }

    /** Whether the command reads or writes data. */
    boolean touchesData() {
        return flags.contains(Flag.WRITE) || flags.contains(Flag.READONLY) || isScript() || isExec();
    }

    public boolean isExec() {
        return name.equals("exec");
    }

    /** Whether the keys of the specification with this number may change. A write whose keys all say no changes them all. */
    boolean writes(int spec) {
        return writesAllKeys || keys.get(spec).writes();
    }

    /** Whether any request for this command can name a key. */
    public boolean hasKeys() {
        return hasKeys;
    }

    /** The keys of a request whose arity is right. Its other arguments may be anything. */
    public Keys findKeys(Request request) {
        return findKeys(request, new Keys());
    }

    /** Like {@link #findKeys(Request)}, in place of what the list held. */
    public Keys findKeys(Request request, Keys found) {
        found.clear();
        if (finder != null) {
            finder.find(request, found);
            return found;
        }
        for (int spec = 0; spec < keys.size(); spec++) {
            if (keys.get(spec).isKey()) {
                keys.get(spec).addKeys(request, spec, found);
            }
        }
        return found;
    }

    /** See {@link Builder#database}. */
    int database(Request request, int databases) {
        int named = database == null ? NO_DATABASE : database.applyAsInt(request);
        return named >= 0 && named < databases ? named : NO_DATABASE;
    }

    /** See {@link Builder#rewrites}. */
    long rewrittenBytes(Call call) {
        return rewrites == null ? 0 : rewrites.applyAsLong(call);
    }

    /** The parts of a row. */
    public static final class Builder {
        private final String name;
        private final int arity;
        private final String syntax;
        private final String summary;
        private final Set<Flag> flags = EnumSet.noneOf(Flag.class);
        private final Set<Category> categories = EnumSet.noneOf(Category.class);
        private final List<KeySpec> keys = new ArrayList<>();
        private List<String> tips = List.of();
        private @Nullable Function<Call, Set<Flag>> requestFlags;
        private @Nullable Function<Request, Set<KeyFlag>> keyFlags;
        private Keys.@Nullable Finder finder;
        private @Nullable Action guard;
        private Scope scope = Scope.KEYS;
        private @Nullable Function<Request, Scope> scopes;
        private @Nullable ToIntFunction<Request> database;
        private @Nullable ToLongFunction<Call> rewrites;

        private Builder(String name, int arity, String syntax, String summary) {
            this.name = name;
            this.arity = arity;
            this.syntax = syntax;
            this.summary = summary;
        }

        public Builder flags(Flag... flags) {
            Collections.addAll(this.flags, flags);
            return this;
        }

        /** Gives all the flags of one request, as a script's own decide. It neither throws nor uses the store. */
        public Builder flagsBy(Function<Call, Set<Flag>> requestFlags) {
            this.requestFlags = requestFlags;
            return this;
        }

        /** Adds the categories that don't follow from the flags. */
        public Builder categories(Category... categories) {
            Collections.addAll(this.categories, categories);
            return this;
        }

        /** Hints for clients and proxies, which COMMAND passes on. */
        public Builder tips(String... tips) {
            this.tips = List.of(tips);
            return this;
        }

        public Builder key(int index, KeyFlag access, KeyFlag... details) {
            return keys(index, index, access, details);
        }

        /** Keys from one index to another. A last index of -1 is the last argument, and -2 the one before it. */
        public Builder keys(int first, int last, KeyFlag access, KeyFlag... details) {
            return spec(new Index(first), new Range(last < 0 ? last : last - first, 1, 0), access, details);
        }

        /** Keys from this index to the end of the request. */
        public Builder keysFrom(int index, int step, KeyFlag access, KeyFlag... details) {
            return spec(new Index(index), new Range(-1, step, 0), access, details);
        }

        /** The keys that follow their number, which is at this index. */
        public Builder countedKeys(int index, KeyFlag access, KeyFlag... details) {
            return spec(new Index(index), new Counted(), access, details);
        }

        /** The key after a word in lower case, which may be anywhere from this index on. */
        public Builder keyAfter(String keyword, int startFrom, KeyFlag access, KeyFlag... details) {
            return spec(new Keyword(keyword, startFrom), new Range(0, 1, 0), access, details);
        }

        /** The first half of the arguments after such a word. */
        public Builder keysAfter(String keyword, int startFrom, KeyFlag access, KeyFlag... details) {
            return spec(new Keyword(keyword, startFrom), new Range(-1, 1, 2), access, details);
        }

        /** Keys that only a {@linkplain #findsKeys finder} can place, if anything can. */
        public Builder unknownKeys(KeyFlag access, KeyFlag... details) {
            return spec(new Unknown(), new Unknown(), access, details);
        }

        /** Finds all of a request's keys. The specifications then only describe them. */
        public Builder findsKeys(Keys.Finder finder) {
            this.finder = finder;
            return this;
        }

        /** Narrows {@link KeyFlag#VARIABLE_FLAGS} for a request. */
        public Builder keyFlags(Function<Request, Set<KeyFlag>> keyFlags) {
            this.keyFlags = keyFlags;
            return this;
        }

        public Builder scope(Scope scope) {
            this.scope = scope;
            return this;
        }

        /** For a command whose options decide. The function doesn't throw, and answers neither SCRIPT nor CONTROL. */
        public Builder scope(Function<Request, Scope> scopes) {
            this.scopes = scopes;
            return this;
        }

        /**
         * Finds the other database that a request names, or {@link #NO_DATABASE}, without throwing. A command with keys
         * also writes its last key there. One without keys selects it.
         */
        public Builder database(ToIntFunction<Request> database) {
            this.database = database;
            return this;
        }

        /**
         * Estimates the bytes, beyond its arguments, that a request writes to the last key that it may change, as when it copies a value.
         * EXEC asks before it takes its locks, and reserves that room. The function writes no reply and doesn't throw.
         */
        public Builder rewrites(ToLongFunction<Call> rewrites) {
            this.rewrites = rewrites;
            return this;
        }

        /** For a command without keys: may refuse a request with an error, ahead of every interceptor and of MULTI. */
        public Builder guard(Action guard) {
            this.guard = guard;
            return this;
        }

        public Command runs(Action action) {
            return new Command(this, action);
        }

        private Builder spec(KeySpec.Begin begin, KeySpec.Find find, KeyFlag access, KeyFlag... details) {
            keys.add(new KeySpec(begin, find, EnumSet.of(access, details)));
            return this;
        }

        private Set<Flag> allFlags() {
            Set<Flag> all = EnumSet.copyOf(flags);
            if (keys.stream().anyMatch(spec -> spec.first() == 0)) {
                all.add(Flag.MOVABLEKEYS);
            }
            return all;
        }

        private Set<Category> allCategories() {
            Set<Category> all = EnumSet.of(flags.contains(Flag.FAST) ? Category.FAST : Category.SLOW);
            all.addAll(categories);
            if (flags.contains(Flag.WRITE)) {
                all.add(Category.WRITE);
            }
            if (flags.contains(Flag.READONLY) && !categories.contains(Category.SCRIPTING)) {
                all.add(Category.READ);
            }
            if (flags.contains(Flag.PUBSUB)) {
                all.add(Category.PUBSUB);
            }
            if (flags.contains(Flag.BLOCKING)) {
                all.add(Category.BLOCKING);
            }
            if (flags.contains(Flag.ADMIN)) {
                Collections.addAll(all, Category.ADMIN, Category.DANGEROUS);
            }
            return all;
        }
    }
}
