package dev.lockstep.adapter.internal.catalog;

import java.time.ZoneId;

/**
 * The settings with which a statement opens sources.
 *
 * @param checkCancelled throws if the statement that is being planned should stop
 */
public record SourceEnvironment(
    ZoneId zone, int threads, AccessPolicy access, Runnable checkCancelled) {}
