package dev.pyrope.resp.push;

/** The kinds of subscription. Each has names of its own. */
public enum Subscription {
    CHANNEL(""),
    PATTERN("p"),
    SHARD_CHANNEL("s");

    private final String subscribe;
    private final String unsubscribe;
    private final String message;

    Subscription(String prefix) {
        subscribe = prefix + "subscribe";
        unsubscribe = prefix + "unsubscribe";
        message = prefix + "message";
    }

    /** The name of the command that starts one, and of its confirmation. */
    public String subscribe() {
        return subscribe;
    }

    /** The name of the command that ends one, and of its confirmation. */
    public String unsubscribe() {
        return unsubscribe;
    }

    String message() {
        return message;
    }
}
