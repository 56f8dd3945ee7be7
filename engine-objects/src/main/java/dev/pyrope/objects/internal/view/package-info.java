/** What stands between a caller and a collection's data: it checks each use, and logs each change. Knows no collection. */
@NullMarked
package dev.pyrope.objects.internal.view;

import org.jspecify.annotations.NullMarked;
