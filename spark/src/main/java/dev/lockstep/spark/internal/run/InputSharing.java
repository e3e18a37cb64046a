package dev.lockstep.spark.internal.run;

import dev.lockstep.spark.internal.split.PositionOwners;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.util.LongAccumulator;
import org.jspecify.annotations.Nullable;

/**
 * How the inputs of a step were shared out among its tasks.
 *
 * @param lateness for each input and partition; empty if the rows come in any order
 */
record InputSharing(
    @Nullable PositionOwners owners, List<long[]> lateness, LongAccumulator rowsRead)
    implements Serializable {}
