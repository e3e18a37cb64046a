package dev.lockstep.session.internal.command;

import dev.lockstep.adapter.internal.catalog.AccessPolicy;
import dev.lockstep.session.internal.catalog.Catalog;
import dev.lockstep.session.internal.catalog.SystemObjects;
import java.util.function.Function;

/**
 * What the statements of all sessions in one workspace are compiled against.
 *
 * @param forgetPlans lets go of the cached plans
 * @param systemObjects makes the system's tables and functions for a statement
 */
public record SharedState(
    Catalog catalog,
    AccessPolicy access,
    Runnable forgetPlans,
    Function<CompileContext, SystemObjects> systemObjects) {}
