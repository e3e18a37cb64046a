/** The contract of aggregate functions, those of standard SQL, and GROUP BY. */
@NullMarked
package dev.lockstep.engine.internal.aggregate;

import org.jspecify.annotations.NullMarked;
