/**
 * Values in the format of Redis's RDB files, which DUMP's payloads share. Start at {@link
 * dev.pyrope.resp.rdb.ValueEncoder}, {@link dev.pyrope.resp.rdb.ValueDecoder} and {@link dev.pyrope.resp.rdb.Payload}.
 * Knows no request or reply. Nothing that is read is trusted: memory follows the bytes that are there, and never a count.
 */
@NullMarked
package dev.pyrope.resp.rdb;

import org.jspecify.annotations.NullMarked;
