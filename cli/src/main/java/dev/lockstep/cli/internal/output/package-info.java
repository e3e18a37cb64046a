/** Prints a result as a table, CSV, JSON or a chart. */
package dev.lockstep.cli.internal.output;
