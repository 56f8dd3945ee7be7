package dev.pyrope.resp.access;

/** A rule that can't be applied. The message is Redis's reason, and never holds the rule, which may be a password. */
final class BadRule extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean isUnknownName;

    BadRule(String reason) {
        this(reason, false);
    }

    private BadRule(String reason, boolean isUnknownName) {
        super(reason, null, false, false);
        this.isUnknownName = isUnknownName;
    }

    static BadRule syntax() {
        return new BadRule("Syntax error");
    }

    static BadRule unknownName() {
        return new BadRule("Unknown command or category name in ACL", true);
    }

    static BadRule afterStar(String kind, String list) {
        return new BadRule("Adding a pattern after the * pattern (or the 'all" + kind
                + "' flag) is not valid and does not have any effect. Try 'reset" + kind
                + "' to start with an empty list of " + list);
    }

    boolean isUnknownName() {
        return isUnknownName;
    }
}
