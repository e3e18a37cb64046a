/**
 * Statements of every kind, as values that are the same in each dialect. {@link
 * dev.lockstep.dialect.internal.statement.StatementParser} reads them from tokens, and calls the
 * generated parser for the queries and expressions in them.
 */
package dev.lockstep.dialect.internal.statement;
