package dev.lockstep.spark.internal.table;

import java.io.Serializable;
import org.apache.spark.sql.types.StructType;

/**
 * All that planning needs to know of a table.
 *
 * @param hasFixedOrder whether every scan gives the rows in the same order
 */
public record SparkTableShape(StructType schema, boolean hasFixedOrder) implements Serializable {}
