/** Redis's rules for numbers, patterns and subsequences, as functions of bytes. Touches nothing else. */
@NullMarked
package dev.pyrope.resp.text;

import org.jspecify.annotations.NullMarked;
