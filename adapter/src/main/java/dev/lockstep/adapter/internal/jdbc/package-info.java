/**
 * Reads tables of other databases through their JDBC drivers.
 *
 * <p>{@link RemoteTable} connects and finds the columns, {@link JdbcSource} writes the SELECT of a
 * scan, and {@link JdbcReader} streams its rows. What a product or its driver does in its own way
 * lies in its {@link DatabaseFlavor}.
 *
 * <p>Two rules hold throughout. No value passes through the JVM's zone. And a condition sent to the
 * database keeps every row that Lockstep would keep after reading it; Lockstep tests them again.
 */
package dev.lockstep.adapter.internal.jdbc;
