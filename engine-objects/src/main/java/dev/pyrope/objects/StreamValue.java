package dev.pyrope.objects;

/** A stream. */
public interface StreamValue {}
