package dev.pyrope.bench.server;

import dev.pyrope.bench.method.Dataset;

/** A command for the first key, and its one right reply. Stamping both turns them into those of any other key. */
enum Request {
    GET("*2\r\n" + bulk("GET") + bulk(Dataset.FIRST_KEY), bulk(Dataset.FIRST_VALUE)),
    SET("*3\r\n" + bulk("SET") + bulk(Dataset.FIRST_KEY) + bulk(Dataset.FIRST_VALUE), "+OK\r\n");

    final String command;
    final String reply;

    Request(String command, String reply) {
        this.command = command;
        this.reply = reply;
    }

    private static String bulk(String text) {
        return "$" + text.length() + "\r\n" + text + "\r\n";
    }
}
