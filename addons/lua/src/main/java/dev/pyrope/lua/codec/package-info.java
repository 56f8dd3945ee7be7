/** JSON, MessagePack and packed structures as bytes, in the dialects that Redis gives scripts. Nothing here knows Lua. */
@NullMarked
package dev.pyrope.lua.codec;

import org.jspecify.annotations.NullMarked;
