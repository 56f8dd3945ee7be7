/** The list: elements packed in chunks, and the chunks in an array with room at both ends. */
@NullMarked
package dev.pyrope.objects.internal.list;

import org.jspecify.annotations.NullMarked;
