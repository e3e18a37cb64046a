/**
 * Sources as Calcite sees them: a {@link dev.lockstep.adapter.internal.catalog.SourceTable} for
 * each, the schema that a model describes, and the policy that says which files SQL may reach.
 */
package dev.lockstep.adapter.internal.catalog;
