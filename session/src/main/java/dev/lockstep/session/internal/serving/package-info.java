/**
 * What the wire protocols share. A {@link dev.lockstep.session.internal.serving.ServedWorkspace}
 * holds the tables, the limits, the passwords and the health of one server, whichever ports it
 * listens on. Each statement that a client runs is a {@link
 * dev.lockstep.session.internal.serving.ServedQuery}, which keeps to the time limit and is logged.
 */
package dev.lockstep.session.internal.serving;
