package dev.pyrope.contract;

import dev.pyrope.Session;
import java.time.InstantSource;
import java.util.function.Supplier;
import org.junit.jupiter.api.Nested;

/** What {@link Session} and its callbacks promise. Each engine has a test that extends this. */
public abstract class SessionContract {
    /** An open engine: how to get its sessions, and how to close it. */
    public record Engine(Supplier<? extends Session> sessions, Runnable closer) {}

    /** Opens an empty engine with this memory budget in bytes. */
    protected abstract Engine open(long memory, InstantSource clock);

    @Nested
    class Operations extends OperationRules {
        Operations() {
            super(SessionContract.this);
        }
    }

    @Nested
    class Modifiers extends ModifierRules {
        Modifiers() {
            super(SessionContract.this);
        }
    }

    @Nested
    class Writers extends WriterRules {
        Writers() {
            super(SessionContract.this);
        }
    }

    @Nested
    class Values extends ValueRules {
        Values() {
            super(SessionContract.this);
        }
    }

    @Nested
    class Misuse extends MisuseRules {
        Misuse() {
            super(SessionContract.this);
        }
    }
}
