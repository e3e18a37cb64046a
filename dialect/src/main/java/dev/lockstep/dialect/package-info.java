/** Lockstep's SQL for a Calcite host, through {@link dev.lockstep.dialect.LockstepPlanner}. */
package dev.lockstep.dialect;
