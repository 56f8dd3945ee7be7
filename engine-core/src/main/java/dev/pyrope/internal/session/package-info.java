/** The five operations and transactions as callers see them: admission, locking, callbacks and the views that callbacks get. */
@NullMarked
package dev.pyrope.internal.session;

import org.jspecify.annotations.NullMarked;
