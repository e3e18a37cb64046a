/** Messages as bytes, in both directions, and errors with the SQLSTATE that clients expect. */
package dev.lockstep.postgres.internal.wire;
