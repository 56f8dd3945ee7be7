/** A store's types of objects, and the way between an object and its bytes. Takes no lock, and changes no record. */
@NullMarked
package dev.pyrope.internal.type;

import org.jspecify.annotations.NullMarked;
