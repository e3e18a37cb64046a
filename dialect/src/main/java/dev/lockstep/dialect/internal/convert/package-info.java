/**
 * From a syntax tree to a logical plan. {@link
 * dev.lockstep.dialect.internal.convert.QueryTranslator} validates a query, converts it, and has
 * each area replace its markers by logical nodes.
 */
package dev.lockstep.dialect.internal.convert;
