package dev.lockstep.session.internal.command;

import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.session.internal.catalog.Catalog;

/**
 * What the statements of all sessions in one workspace are compiled against.
 *
 * @param forgetPlans lets go of the cached plans
 */
public record SharedState(Catalog catalog, AccessPolicy access, Runnable forgetPlans) {}
