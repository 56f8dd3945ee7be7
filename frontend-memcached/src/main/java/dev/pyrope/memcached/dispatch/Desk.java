package dev.pyrope.memcached.dispatch;

import dev.pyrope.KeyBatch;
import dev.pyrope.Session;
import dev.pyrope.memcached.Settings.Dialects;
import dev.pyrope.memcached.binary.BinaryCodec;
import dev.pyrope.memcached.item.Items;
import dev.pyrope.memcached.item.RefusingSession;
import dev.pyrope.memcached.text.LoginCodec;
import dev.pyrope.memcached.text.TextCodec;
import dev.pyrope.memcached.wire.Client;
import dev.pyrope.memcached.wire.Codec;
import org.jspecify.annotations.Nullable;

/** All that one thread needs to serve any client: a session, and the codecs over it. */
final class Desk {
    final Session session;
    final KeyBatch keys;
    final Items items;

    private final Instance instance;
    private final Codec text;
    private final Codec login;
    private final Codec binary;
    private @Nullable Desk standIn;

    Desk(Instance instance, boolean mayWait) {
        this(instance, instance.backend.openSession(), mayWait);
    }

    private Desk(Instance instance, Session session, boolean mayWait) {
        this.instance = instance;
        this.session = session;
        keys = session.newKeyBatch();
        items = instance.cache.open(session, mayWait);
        text = new TextCodec(items, instance.settings, instance.host, instance.reports);
        login = new LoginCodec(items, instance.settings.credentials());
        binary = new BinaryCodec(items, instance.settings, instance.reports);
    }

    Codec codecFor(Client client) {
        if (client.dialect == Dialects.BINARY) {
            return binary;
        }
        return client.isAuthenticated ? text : login;
    }

    /** A desk for the same thread that refuses all use of items, and so hands nothing to a worker. */
    Desk refusing(RuntimeException cause) {
        if (standIn != null && standIn.session instanceof RefusingSession refusing) {
            refusing.setCause(cause);
        } else {
            standIn = new Desk(instance, new RefusingSession(session, cause), /* mayWait= */ true);
        }
        return standIn;
    }

    /** Lets go of the input, which may be large. */
    void release() {
        items.release();
        text.release();
        login.release();
        binary.release();
    }
}
