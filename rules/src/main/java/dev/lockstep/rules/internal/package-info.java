/**
 * Takes a logical plan through the rules, and makes a plan that can run. Start at {@code
 * PlannerPhases}.
 */
@NullMarked
package dev.lockstep.rules.internal;

import org.jspecify.annotations.NullMarked;
