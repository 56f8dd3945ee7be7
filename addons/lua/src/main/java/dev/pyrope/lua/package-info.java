/**
 * Lua 5.1 scripts and functions for the Redis server. Lua is native code, and its errors are long jumps, so all of it is
 * reached through {@code Stack}, which offers only what can't raise one. Data is reached only through nested commands.
 */
@NullMarked
package dev.pyrope.lua;

import org.jspecify.annotations.NullMarked;
