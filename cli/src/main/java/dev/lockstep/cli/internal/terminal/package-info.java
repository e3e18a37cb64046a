/** The standard streams, and text that is safe to show on a terminal. */
package dev.lockstep.cli.internal.terminal;
