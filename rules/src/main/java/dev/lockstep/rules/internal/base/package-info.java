/**
 * What all of the planner's areas build on: the columnar convention, its order, and the forms of
 * rules.
 */
@NullMarked
package dev.lockstep.rules.internal.base;

import org.jspecify.annotations.NullMarked;
