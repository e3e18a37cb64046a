/**
 * What it takes to run behind Apache's own avatica-server with the guards of {@code lockstep
 * serve}.
 */
package dev.lockstep.server.internal.apache;
