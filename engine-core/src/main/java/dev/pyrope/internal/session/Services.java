package dev.pyrope.internal.session;

import dev.pyrope.internal.callback.Callers;
import dev.pyrope.internal.eviction.Eviction;
import dev.pyrope.internal.reclaim.Maintenance;
import dev.pyrope.internal.spill.ColdUpkeep;
import dev.pyrope.internal.spill.Readers;
import dev.pyrope.internal.spill.Spiller;

/** What the sessions of one store call on, besides its data. */
public record Services(
        Callers callers,
        Maintenance maintenance,
        Spiller spiller,
        ColdUpkeep coldUpkeep,
        Readers readers,
        Eviction eviction) {}
