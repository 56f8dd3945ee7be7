package dev.pyrope.internal.oplog;

import java.util.ArrayList;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Collects a test's warnings, in place of printing them. */
final class Warnings implements BeforeEachCallback, AfterEachCallback {
    final List<String> messages = new ArrayList<>();

    private final Logger logger = Logger.getLogger("dev.pyrope");

    @Override
    public void beforeEach(ExtensionContext context) {
        logger.setFilter(record -> {
            if (record.getLevel().equals(Level.WARNING)) {
                messages.add(record.getMessage());
            }
            return false;
        });
    }

    @Override
    public void afterEach(ExtensionContext context) {
        logger.setFilter(null);
    }
}
