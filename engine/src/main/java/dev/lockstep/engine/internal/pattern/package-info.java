/**
 * Finds row patterns, as MATCH_RECOGNIZE does.
 *
 * <p>{@link RowPatternOperator} is the entry point. It reads sorted rows into a {@link
 * PatternBlock} that reaches from the row being tried to the furthest that a try has needed. A
 * {@link RowPattern} is compiled to a {@link PatternProgram}, which {@link PatternMatcher} runs
 * from each row by backtracking, so the first match found is the preferred one.
 *
 * <p>Conditions and measures are plain expressions over {@link PatternReference}s. The part of a
 * condition that does not depend on the match so far is computed for a whole block at once, and a
 * failure that only such parts decided is remembered; patterns of such conditions take linear time.
 * The other parts are computed a row at a time, from {@link ReferenceCursor}s that follow the
 * match.
 */
@NullMarked
package dev.lockstep.engine.internal.pattern;

import org.jspecify.annotations.NullMarked;
