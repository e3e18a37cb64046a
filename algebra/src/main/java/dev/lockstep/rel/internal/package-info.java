/**
 * What the modules that make and plan logical nodes share: walking plans, and faults in a
 * statement.
 */
@NullMarked
package dev.lockstep.rel.internal;

import org.jspecify.annotations.NullMarked;
