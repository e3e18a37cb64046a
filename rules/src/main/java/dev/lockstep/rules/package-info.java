/**
 * Lockstep's planner rules, its calling convention and a ready program, for systems that plan with
 * Calcite. Start at {@link dev.lockstep.rules.LockstepPrograms} or {@link
 * dev.lockstep.rules.LockstepRules}.
 */
@NullMarked
package dev.lockstep.rules;

import org.jspecify.annotations.NullMarked;
