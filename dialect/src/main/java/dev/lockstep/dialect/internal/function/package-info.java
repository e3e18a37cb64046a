/**
 * What operators, casts and scalar functions mean in each dialect.
 *
 * <p>{@code CallRules} has a rule for each. The validator runs it to type a call ({@code
 * Coercions}), and the converter runs it again to build the row expression ({@code Convertlets}),
 * in which every cast is spelled out. The functions with kernels are defined in {@code
 * dev.lockstep.rel.internal.function}; those defined here are spellings, which become calls of
 * them. {@code FunctionTable} finds both by name.
 */
@NullMarked
package dev.lockstep.dialect.internal.function;

import org.jspecify.annotations.NullMarked;
