/**
 * Expressions over whole vectors. Start with {@code ScalarExpression}, which computes a constant
 * once per run. A function is a {@code VectorCall} with a loop over primitive arrays or, where
 * values are objects, a {@code BoxedCall}, which runs once for each distinct string. The classes
 * named {@code ...Functions} build them. Conditional expressions evaluate an operand only for the
 * rows that need it, through {@code SubsetEvaluator}.
 */
@NullMarked
package dev.lockstep.engine.internal.expression;

import org.jspecify.annotations.NullMarked;
