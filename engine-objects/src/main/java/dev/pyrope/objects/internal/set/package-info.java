/** Sets: dictionaries whose keys have no values. */
@NullMarked
package dev.pyrope.objects.internal.set;

import org.jspecify.annotations.NullMarked;
