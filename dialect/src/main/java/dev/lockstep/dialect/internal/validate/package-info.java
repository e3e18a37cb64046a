/**
 * Validation. {@link dev.lockstep.dialect.internal.validate.LockstepValidator} is Calcite's
 * validator; the other classes rewrite each query so that it and the converter get it right.
 */
package dev.lockstep.dialect.internal.validate;
