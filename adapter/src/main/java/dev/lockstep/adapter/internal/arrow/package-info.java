/**
 * Reads and writes Arrow's IPC files and streams, with Apache's metadata classes and none of its
 * vectors, which need native memory and flags for the JVM. The way in is {@code ArrowFormat}.
 *
 * <p>Reading: {@code ArrowIndex} finds the messages, and {@code ArrowSchema} makes an {@code
 * ArrowField} of each leaf outside lists. An {@code ArrowBody} gives the buffers of one message,
 * and an {@code ArrowDecoder} turns those of one field into vectors. Writing is {@code
 * ArrowWriter}'s. {@code ArrowNotes} serves Parquet, in whose footers Arrow's writers describe
 * their columns.
 */
package dev.lockstep.adapter.internal.arrow;
