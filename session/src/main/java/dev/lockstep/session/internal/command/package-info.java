/**
 * What all statements have in common: the context in which one is compiled to a {@link
 * dev.lockstep.session.internal.command.Command}, the values that it is run with, and its outcome
 * or failure. A query is the command {@link dev.lockstep.session.internal.command.PlannedQuery}.
 */
package dev.lockstep.session.internal.command;
