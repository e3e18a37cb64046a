/**
 * Tables that outlive the process: folders of numbered Parquet files, and a {@link
 * TableDefinition}.
 *
 * <p>Every change is one rename, so after any crash, and for any reader of plain Parquet, the
 * folder has each row exactly once. A large statement adds a file. A small one is merged with the
 * last file, which it replaces while that is small too. Two files are never merged, since that
 * would take two steps.
 *
 * <p>Readers take no lock. All files but the last never change, and {@link TableFolder} reads a
 * last file that may into memory. Writers take the {@link FolderLock}, but only to commit.
 *
 * <p>Start at {@link DurableTable}, then {@link DurableSource} and {@link DurableWriter}.
 */
package dev.lockstep.adapter.internal.durable;
