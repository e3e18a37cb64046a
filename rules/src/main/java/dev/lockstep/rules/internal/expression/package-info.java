/**
 * Turns row expressions into the engine's. {@code ExpressionTranslator} does casts, choices and
 * predicates itself, asks the function catalog for kernels, and leaves the rest to {@code
 * CalciteCall}.
 */
@NullMarked
package dev.lockstep.rules.internal.expression;

import org.jspecify.annotations.NullMarked;
