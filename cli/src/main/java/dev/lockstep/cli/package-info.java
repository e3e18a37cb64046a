/** The {@code lockstep} command. */
package dev.lockstep.cli;
