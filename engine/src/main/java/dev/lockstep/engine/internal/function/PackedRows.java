package dev.lockstep.engine.internal.function;

import java.util.List;
import org.jspecify.annotations.Nullable;

/** The value of an aggregate that gives several rows for a group: stored values, row by row. */
public record PackedRows(List<@Nullable Object[]> rows) {}
