/**
 * The databases, tables and views that sessions share. {@link
 * dev.lockstep.session.internal.catalog.Catalog} holds them, a {@link
 * dev.lockstep.session.internal.catalog.TableBinder} finds those of one statement, and a {@link
 * dev.lockstep.session.internal.catalog.CatalogChange} changes them in one step.
 */
package dev.lockstep.session.internal.catalog;
