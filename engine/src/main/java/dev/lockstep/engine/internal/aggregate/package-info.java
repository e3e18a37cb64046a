/**
 * The contract of aggregate functions, the standard and statistical ones, and GROUP BY.
 *
 * <p>Start with {@code Accumulator}, which holds one function's state for many groups. A function
 * whose state is a few numbers extends {@code DoubleStateAccumulator}; its groups merge in constant
 * time, and that is how moving frames and window joins use it. One that keeps its values, as the
 * {@code OrderStatistics} do, follows a frame through a {@code RollingCall} instead.
 *
 * <p>{@code AggregateOperator} runs GROUP BY over a {@code GroupTable}, in runs if a key ascends
 * ({@code ClusteredGroups}), and else with spilling ({@code SpillingGroups}).
 */
@NullMarked
package dev.lockstep.engine.internal.aggregate;

import org.jspecify.annotations.NullMarked;
