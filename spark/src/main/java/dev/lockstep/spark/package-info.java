/** Runs Lockstep's SQL on Apache Spark. */
@NullMarked
package dev.lockstep.spark;

import org.jspecify.annotations.NullMarked;
