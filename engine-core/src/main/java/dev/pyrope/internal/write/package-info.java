/** The one path that every change to a key takes, and the tables that it keeps up to date. Calls no user's callback and never waits. */
@NullMarked
package dev.pyrope.internal.write;

import org.jspecify.annotations.NullMarked;
