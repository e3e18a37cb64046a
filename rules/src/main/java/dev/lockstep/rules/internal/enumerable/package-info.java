/**
 * Runs Calcite's generated code beside the engine's operators, and converts rows between the two.
 */
@NullMarked
package dev.lockstep.rules.internal.enumerable;

import org.jspecify.annotations.NullMarked;
