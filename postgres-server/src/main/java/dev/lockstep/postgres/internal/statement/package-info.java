/**
 * A client's text before the session sees it: where each statement ends, where its parameters
 * stand, and the few statements that concern the connection rather than the tables.
 */
package dev.lockstep.postgres.internal.statement;
