/**
 * One definition for each function: its names, its signature, the kernel that the engine runs, and
 * a line for {@code SHOW FUNCTIONS} and the manual.
 *
 * <p>The classes named {@code ...Definitions} hold the definitions, and {@link
 * dev.lockstep.rel.internal.function.FunctionCatalog} finds the one for an operator. To add a
 * function, add its definition and copy the row that {@code FunctionListTest} then asks for into
 * the manual. A function that only spells a call of others has no kernel, and is defined in the
 * dialect module.
 *
 * <p>An operator has no state beyond its name, so a plan that Calcite writes as JSON keeps its
 * meaning. A scalar function takes its zone or unit as an operand. An aggregate has its constants
 * in its name, since the operands of an aggregate are columns.
 */
@NullMarked
package dev.lockstep.rel.internal.function;

import org.jspecify.annotations.NullMarked;
