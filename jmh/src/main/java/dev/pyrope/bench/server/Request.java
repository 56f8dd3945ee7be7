package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;

/** A command for the first key, and its one right reply. Stamping both turns them into those of any other key. */
enum Request {
    GET("*2\r\n" + bulk("GET") + bulk(Dataset.FIRST_KEY), bulk(Dataset.FIRST_VALUE)),
    SET("*3\r\n" + bulk("SET") + bulk(Dataset.FIRST_KEY) + bulk(Dataset.FIRST_VALUE), "+OK\r\n"),

    /** memcached's set. */
    STORE("set " + item(" 0 0 ", ""), "STORED\r\n"),

    /** A set with no reply, in a whole batch that ends with a no-op. A full memcached refuses some. */
    OFFER("", "set " + item(" 0 0 ", " noreply"), "mn\r\n", "", "MN\r\n"),

    /** One key of memcached's get, which takes a whole batch. */
    MULTIGET("get", " " + Dataset.FIRST_KEY, "\r\n", "VALUE " + item(" 0 ", ""), "END\r\n");

    final String command;
    final String reply;

    // What comes once in each batch.
    final String beforeCommands;
    final String afterCommands;
    final String afterReplies;

    Request(String command, String reply) {
        this("", command, "", reply, "");
    }

    Request(String beforeCommands, String command, String afterCommands, String reply, String afterReplies) {
        this.beforeCommands = beforeCommands;
        this.afterCommands = afterCommands;
        this.afterReplies = afterReplies;
        this.command = command;
        this.reply = reply;
    }

    private static String item(String before, String after) {
        return Dataset.FIRST_KEY + before + Dataset.FIRST_VALUE.length() + after + "\r\n" + Dataset.FIRST_VALUE
                + "\r\n";
    }

    private static String bulk(String text) {
        return "$" + text.length() + "\r\n" + text + "\r\n";
    }
}
