package dev.lockstep.engine;

/** The name and type of one column of a table or a result. */
public record Column(String name, Type type) {}
