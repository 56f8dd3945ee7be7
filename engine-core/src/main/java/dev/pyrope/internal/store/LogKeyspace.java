package dev.pyrope.internal.store;

import dev.pyrope.Keyspace;
import dev.pyrope.StoreSession;
import dev.pyrope.internal.keyspace.Binding;
import dev.pyrope.internal.session.LogSession;
import dev.pyrope.internal.view.ByteView;

/** A keyspace of a {@link LogStore}. Its counts are read without a session, so they never wait. */
class LogKeyspace extends ByteView<LogSession> implements Keyspace, Binding.Holder {
    final Assembly parts;
    private final Binding binding;

    LogKeyspace(Assembly parts, Binding binding) {
        super(parts.sessions, session -> session.select(binding));
        this.parts = parts;
        this.binding = binding;
    }

    @Override
    public final Binding binding() {
        return binding;
    }

    @Override
    public final String name() {
        return binding.name();
    }

    @Override
    public final long size() {
        parts.checkOpen();
        return binding.contents().keys();
    }

    @Override
    public final long expiringSize() {
        parts.checkOpen();
        return binding.contents().expiringKeys();
    }

    @Override
    public final StoreSession openSession() {
        return parts.openSession(binding);
    }
}
