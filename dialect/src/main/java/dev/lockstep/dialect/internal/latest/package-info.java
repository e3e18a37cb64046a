/**
 * The spellings of "one row of each key". Those that keep whole rows become a filter on a function
 * with OVER, which is standard SQL and which the planner runs as one operator. Those that give a
 * value of such a row become aggregates.
 */
package dev.lockstep.dialect.internal.latest;
