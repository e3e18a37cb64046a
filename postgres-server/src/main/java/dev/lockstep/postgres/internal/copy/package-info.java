/** The text, CSV and binary formats of COPY to and from a client. */
package dev.lockstep.postgres.internal.copy;
