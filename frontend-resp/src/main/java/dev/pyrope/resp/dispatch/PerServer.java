package dev.pyrope.resp.dispatch;

import java.util.Map;
import java.util.function.Function;

/** Names an object that each server makes once, when it is first asked for. */
public final class PerServer<T> {
    /** Such an object that is closed with its server, after the last command. */
    public interface Resource {
        void close();
    }

    private final Function<Instance, T> factory;

    /** To be kept in a constant. */
    public PerServer(Function<Instance, T> factory) {
        this.factory = factory;
    }

    /** Safe from any thread. */
    @SuppressWarnings("unchecked") // an entry holds only what its own key made
    public T of(Instance instance) {
        Map<PerServer<?>, Object> attachments = instance.attachments();
        Object made = attachments.get(this);
        if (made == null) {
            synchronized (attachments) { // not computeIfAbsent, because one factory may ask for another's object
                made = attachments.get(this);
                if (made == null) {
                    made = factory.apply(instance);
                    attachments.put(this, made);
                }
            }
        }
        return (T) made;
    }
}
