/** The node and rule for functions with an OVER clause. */
@NullMarked
package dev.lockstep.rules.internal.over;

import org.jspecify.annotations.NullMarked;
