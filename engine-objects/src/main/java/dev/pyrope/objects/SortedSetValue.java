package dev.pyrope.objects;

/** A sorted. */
public interface SortedSetValue {}
