/** Walks and rewrites syntax trees, before or after their names are resolved. */
package dev.lockstep.dialect.internal.syntax;
