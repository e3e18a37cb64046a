/** The tables that SQL creates in memory: their columns, keys, duplicate rules and children. */
@NullMarked
package dev.lockstep.adapter.internal.memory;

import org.jspecify.annotations.NullMarked;
