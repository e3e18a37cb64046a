/** The command line: one class for each command, with its options. */
package dev.lockstep.cli.internal;
