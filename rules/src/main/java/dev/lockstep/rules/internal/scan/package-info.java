/** The node and rules that read Lockstep's tables. */
@NullMarked
package dev.lockstep.rules.internal.scan;

import org.jspecify.annotations.NullMarked;
