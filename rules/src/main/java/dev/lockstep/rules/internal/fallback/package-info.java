/**
 * The nodes and rules for what Calcite runs on Lockstep's behalf, such as other adapters' tables.
 */
@NullMarked
package dev.lockstep.rules.internal.fallback;

import org.jspecify.annotations.NullMarked;
