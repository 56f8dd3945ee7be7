package dev.pyrope.objects;

/** A set. */
public interface SetValue {}
