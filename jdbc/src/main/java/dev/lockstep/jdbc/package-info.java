/** The JDBC driver, columns in and out of it, and the ways into a host that is built on Calcite. */
package dev.lockstep.jdbc;
