/** A connection's properties, read from text and checked. */
package dev.lockstep.session.internal.settings;
