/**
 * Tables of files, in any format. The way in is {@code FileTables}.
 *
 * <p>{@code FileFinder} turns a location into a {@code FileSet}, whose format examines each file.
 * {@code FileTableSchema} joins their columns with those of the paths and picks the time column,
 * and a {@code TableFile} shows one file with those columns. {@code FileChronology} finds out
 * whether the files can be read in time order. For a query, {@code FileScan} picks the pieces that
 * may hold its rows and {@code PieceScan} decodes them ahead on threads.
 *
 * <p>Formats are found as services, so nothing here depends on one.
 */
package dev.lockstep.adapter.internal.file;
