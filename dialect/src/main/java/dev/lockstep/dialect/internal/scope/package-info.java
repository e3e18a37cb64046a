/**
 * What a validated FROM clause offers to the rest of its query, and the hook by which an area of
 * the language rewrites each SELECT with that knowledge.
 */
package dev.lockstep.dialect.internal.scope;
