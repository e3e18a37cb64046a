/**
 * From text to a syntax tree. {@link dev.lockstep.dialect.internal.parser.SqlTextParser} runs the
 * generated parser; the other classes feed it tokens, or are called from its grammar.
 */
package dev.lockstep.dialect.internal.parser;
