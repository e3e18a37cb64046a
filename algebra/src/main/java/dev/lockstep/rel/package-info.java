/** Lockstep's logical nodes, with their operators and metadata. */
package dev.lockstep.rel;
