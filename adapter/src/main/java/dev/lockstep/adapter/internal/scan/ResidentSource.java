package dev.lockstep.adapter.internal.scan;

import dev.lockstep.adapter.Source;

/**
 * One of Lockstep's own sources in memory. Its batches need no checking, and reading them copies
 * nothing, so it has no use for a request's keys.
 */
public interface ResidentSource extends Source {}
