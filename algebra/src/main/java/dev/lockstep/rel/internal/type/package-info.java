/** Lockstep's types in Calcite's terms, and the ways between them and the engine's values. */
@NullMarked
package dev.lockstep.rel.internal.type;

import org.jspecify.annotations.NullMarked;
