package dev.lockstep.session.internal.listing;

/** A table's place in the catalog, and what kind of table it is. */
public record TableName(String schema, String name, boolean isView) {}
