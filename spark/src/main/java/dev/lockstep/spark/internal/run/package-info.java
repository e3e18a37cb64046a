/**
 * Runs a distributed plan as RDDs.
 *
 * <p>{@link SparkQuery} plans on Spark's driver, and {@link RddBuilder} makes an RDD of each step.
 * A plan cannot be serialized, so each executor plans the {@link PortableQuery} again and finds its
 * step by a {@link StepName}.
 */
@NullMarked
package dev.lockstep.spark.internal.run;

import org.jspecify.annotations.NullMarked;
