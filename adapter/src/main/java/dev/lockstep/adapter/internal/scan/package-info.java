/**
 * Reads a source as an operator of the engine. {@code ScanOperator} turns a {@code Restriction}
 * into a request, and {@code CheckedReader} holds the source to what it declared.
 */
package dev.lockstep.adapter.internal.scan;
