package dev.pyrope.objects;

/** A list. */
public interface ListValue {}
