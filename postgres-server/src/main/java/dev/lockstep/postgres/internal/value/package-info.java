/**
 * Values in PostgreSQL's text and binary formats. Encoding reads vectors and allocates nothing for
 * the usual types.
 */
package dev.lockstep.postgres.internal.value;
