/**
 * JDBC's interfaces over a session. Start at {@link
 * dev.lockstep.jdbc.internal.driver.LockstepConnection}. A result is a {@link
 * dev.lockstep.jdbc.internal.driver.BatchResultSet}, whose superclasses each answer one part of
 * that wide interface.
 */
package dev.lockstep.jdbc.internal.driver;
