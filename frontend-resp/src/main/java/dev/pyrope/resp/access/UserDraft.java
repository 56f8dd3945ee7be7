package dev.pyrope.resp.access;

import dev.pyrope.resp.dispatch.CommandTable;
import dev.pyrope.resp.dispatch.Instance;
import dev.pyrope.resp.settings.Setting;
import dev.pyrope.resp.text.Utf8;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** A {@link User} while rules are applied to it. */
final class UserDraft {
    private final String name;
    private final CommandTable table;

    /** Whether a new selector starts with every channel, as {@code acl-pubsub-default} says. */
    private final boolean allChannels;

    private final Set<String> hashes = new LinkedHashSet<>();
    private final List<Selector> others = new ArrayList<>();
    private SelectorDraft root;
    private boolean isEnabled;
    private boolean takesAnyPassword;
    private String sanitizing = "";

    /** A user who is off, and may do nothing. */
    UserDraft(String name, Instance instance) {
        this.name = name;
        table = instance.table();
        allChannels = instance.settings().get(Setting.ACL_PUBSUB_DEFAULT).equals("allchannels");
        root = new SelectorDraft(table, allChannels);
    }

    UserDraft(User from, Instance instance) {
        this(from.name(), instance);
        isEnabled = from.isEnabled();
        takesAnyPassword = from.takesAnyPassword();
        sanitizing = from.sanitizing();
        hashes.addAll(from.hashes());
        root = new SelectorDraft(table, from.selectors().get(0));
        others.addAll(from.selectors().subList(1, from.selectors().size()));
    }

    /** The default user as the options alone make it. */
    static User defaultUser(Instance instance) {
        UserDraft draft = new UserDraft(User.DEFAULT, instance);
        Stream.of("on", "~*", "&*", "+@all").forEach(draft::apply);
        return draft.requiring(instance.settings().get(Setting.REQUIREPASS)).build();
    }

    /** Takes a value of {@code requirepass} in place of all passwords. */
    UserDraft requiring(String password) {
        apply("resetpass");
        apply(password.isEmpty() ? "nopass" : ">" + Utf8.encode(password));
        return this;
    }

    /** Throws a {@link BadRule} if it can't. */
    void apply(String rule) {
        String word = Rules.lowerCase(rule);
        switch (word) {
            case "" -> {}
            case "on", "off" -> isEnabled = word.equals("on");
            case "sanitize-payload", "skip-sanitize-payload" -> sanitizing = word;
            case "nopass", "resetpass" -> {
                takesAnyPassword = word.equals("nopass");
                hashes.clear();
            }
            case "clearselectors" -> others.clear();
            case "reset" -> {
                Stream.of("off", "resetpass", "sanitize-payload", "clearselectors")
                        .forEach(this::apply);
                root = new SelectorDraft(table, allChannels);
            }
            default -> applyWithOperand(rule);
        }
    }

    User build() {
        List<Selector> selectors =
                Stream.concat(Stream.of(root.build()), others.stream()).toList();
        return new User(name, isEnabled, takesAnyPassword, sanitizing, List.copyOf(hashes), selectors);
    }

    private void applyWithOperand(String rule) {
        String operand = rule.substring(1);
        switch (rule.charAt(0)) {
            case '>' -> addHash(Passwords.hash(operand));
            case '#' -> addHash(Passwords.checked(operand));
            case '<' -> removeHash(Passwords.hash(operand));
            case '!' -> removeHash(Passwords.checked(operand));
            case '(' -> {
                SelectorDraft selector = new SelectorDraft(table, allChannels);
                Rules.split(operand.substring(0, operand.length() - 1)).forEach(selector::apply);
                others.add(selector.build());
            }
            default -> root.apply(rule);
        }
    }

    private void addHash(String hash) {
        hashes.add(hash);
        takesAnyPassword = false;
    }

    private void removeHash(String hash) {
        if (!hashes.remove(hash)) {
            throw new BadRule("The password you are trying to remove from the user does not exist");
        }
    }
}
