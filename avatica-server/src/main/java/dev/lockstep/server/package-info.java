/** Lockstep for Avatica's remote JDBC clients. */
package dev.lockstep.server;
