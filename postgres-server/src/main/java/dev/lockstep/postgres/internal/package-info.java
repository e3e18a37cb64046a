/**
 * PostgreSQL's protocol, version 3.0. {@link dev.lockstep.postgres.internal.PostgresServer} gives
 * each socket a thread. From the bottom up: {@code wire} frames messages, {@code value} encodes and
 * decodes values, {@code statement} cuts a client's text into statements and reads those that
 * concern the connection, {@code copy} has COPY's formats, and {@code connection} holds the
 * dialogue.
 */
package dev.lockstep.postgres.internal;
