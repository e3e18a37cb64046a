/**
 * MATCH_RECOGNIZE. {@link RowPatternSyntax} reads the clause as a SELECT of its measures, in which
 * {@link PatternExpressions} has put markers for whatever reads a match, so that names and types
 * are settled as in any query. {@link RowPatternLowering} then puts the node under that select
 * list.
 */
@NullMarked
package dev.lockstep.dialect.internal.pattern;

import org.jspecify.annotations.NullMarked;
