/** Reads statements and dot commands from a script or a prompt, and runs them. */
package dev.lockstep.cli.internal.shell;
