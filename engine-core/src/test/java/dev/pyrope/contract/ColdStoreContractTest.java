package dev.pyrope.contract;

import dev.pyrope.Durability;
import dev.pyrope.Session;
import dev.pyrope.Slice;
import dev.pyrope.Store;
import dev.pyrope.device.Device;
import dev.pyrope.internal.store.StoreInternals;
import dev.pyrope.testing.Layout;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.InstantSource;
import java.util.Set;
import java.util.concurrent.locks.ReentrantReadWriteLock;

/** The contract, with every record sent to the device before an operation. Long tests get that only now and then. */
class ColdStoreContractTest extends SessionContract {
    private static final Set<String> OPERATIONS = Set.of("read", "upsert", "modify", "delete", "scan", "prefetch");

    @Override
    protected Engine open(long memory, InstantSource clock) {
        Store store = Layout.TINY
                .builder(memory)
                .clock(clock)
                .device(Device.inMemory())
                .durability(Durability.CHECKPOINTS)
                .open();
        Chiller chiller = new Chiller(store);
        return new Engine(chiller::openSession, store::close);
    }

    private static final class Chiller {
        private static final int ALWAYS_FOR = 50;
        private static final int THEN_EVERY = 1000;

        private final Store store;

        /** Shared by the calls under way, because a test may keep one waiting for as long as it likes. */
        private final ReentrantReadWriteLock calls = new ReentrantReadWriteLock();

        private int operations;

        Chiller(Store store) {
            this.store = store;
        }

        Session openSession() {
            Session session = store.openSession();
            return (Session) Proxy.newProxyInstance(
                    Session.class.getClassLoader(),
                    new Class<?>[] {Session.class},
                    (proxy, method, arguments) -> call(session, method, arguments));
        }

        private Object call(Session session, Method method, Object[] arguments) throws Throwable {
            if (OPERATIONS.contains(method.getName())) {
                chillIfIdle(session, arguments);
            }
            calls.readLock().lock();
            try {
                return method.invoke(session, arguments);
            } catch (InvocationTargetException e) {
                throw e.getCause();
            } finally {
                calls.readLock().unlock();
            }
        }

        private void chillIfIdle(Session session, Object[] arguments) {
            if (calls.writeLock().tryLock()) {
                try {
                    if (++operations < ALWAYS_FOR || operations % THEN_EVERY == 0) {
                        StoreInternals.makeCold(store);
                        warmIfNeeded(session, arguments);
                    }
                } finally {
                    calls.writeLock().unlock();
                }
            }
        }

        /** Only a record in memory is updated in place, so such a test gets a fresh copy of the cold one. */
        private static void warmIfNeeded(Session session, Object[] arguments) {
            if (arguments[arguments.length - 1] instanceof Script script && script.needsMutableRecord()) {
                session.modify(
                        (Slice) arguments[0],
                        new Script().copies(shape -> {}, (old, value) -> value.putBytes(0, old, 0, old.length())));
            }
        }
    }
}
