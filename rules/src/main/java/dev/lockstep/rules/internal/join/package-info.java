/**
 * The nodes and rules for joins. Once their order is chosen, ordinary joins become time joins that
 * look at no time, so one set of rules serves both. A join starts by testing its whole condition on
 * every pair; rules move parts of the condition to where they cost nothing: into the inputs, the
 * window of the merge and the keys.
 */
@NullMarked
package dev.lockstep.rules.internal.join;

import org.jspecify.annotations.NullMarked;
