/**
 * Time joins, and SEMI and ANTI joins, from syntax to logical nodes.
 *
 * <p>{@link dev.lockstep.dialect.internal.join.JoinSyntax} makes each a stock join whose condition
 * is a marker, {@link dev.lockstep.dialect.internal.join.JoinConditions} spells out its keys and
 * times during validation, and {@link dev.lockstep.dialect.internal.join.JoinLowering} replaces it
 * in the converted plan.
 */
package dev.lockstep.dialect.internal.join;
