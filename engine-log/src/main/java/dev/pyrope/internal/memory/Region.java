package dev.pyrope.internal.memory;

/**
 * A block taken from the {@link Budget}. The cache line after its end may be read.
 *
 * @param address its first byte, aligned to a cache line at least
 * @param allocation what the system returned, which lies at or before that
 */
public record Region(long address, long size, long allocation) {}
