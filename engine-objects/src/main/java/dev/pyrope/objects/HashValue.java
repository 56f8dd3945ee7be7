package dev.pyrope.objects;

/** A hash. */
public interface HashValue {}
