/**
 * Cuts the plan that one machine would run into steps, with a shuffle between two steps wherever a
 * node needs rows that lie in other partitions.
 *
 * <p>Start at {@link PlanDistributor}, which walks the physical plan and hands joins, windows and
 * aggregates to a distributor each. The result is a {@link DistributedPlan} of {@link PlanStep}s. A
 * step runs the engine's own operators over {@link StepInlet}s, the rows that Spark gives a task.
 */
@NullMarked
package dev.lockstep.spark.internal.plan;

import org.jspecify.annotations.NullMarked;
