/** The five operations and transactions as callers see them: admission, locking and the steps of callbacks. */
@NullMarked
package dev.pyrope.internal.session;

import org.jspecify.annotations.NullMarked;
