/**
 * A connection's way to SQL, whatever the protocol. A {@link
 * dev.lockstep.session.internal.Workspace} holds the tables and the cached plans, and starts a
 * {@link dev.lockstep.session.internal.Session} for each connection. A session turns text into a
 * {@link dev.lockstep.session.internal.PreparedSql}.
 *
 * <p>The packages below depend one way: {@code write} and {@code listing} on {@code command}, and
 * that on {@code catalog} and {@code settings}.
 */
package dev.lockstep.session.internal;
