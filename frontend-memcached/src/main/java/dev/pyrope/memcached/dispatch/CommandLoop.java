package dev.pyrope.memcached.dispatch;

import dev.pyrope.net.Connection;
import dev.pyrope.net.Handler;
import dev.pyrope.net.Protocol;

/** One event loop, whose connections share a {@link Desk}. */
final class CommandLoop implements Protocol.Loop {
    private final Instance instance;
    private final Desk desk;

    CommandLoop(Instance instance) {
        this.instance = instance;
        desk = new Desk(instance, false);
    }

    @Override
    public Handler accept(Connection connection) {
        return new Conversation(instance, desk, connection);
    }

    @Override
    public void close() {
        desk.session.close();
    }
}
