/** Writes rows to {@code key=value} folders, in the layout that Hive began. */
package dev.lockstep.adapter.internal.partition;
