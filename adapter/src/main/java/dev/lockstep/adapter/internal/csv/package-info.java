/**
 * Reads and writes CSV. The way in is {@code CsvFormat}.
 *
 * <p>{@code CsvSample} finds the delimiter and the data among the first lines, and {@code
 * CsvHeading} the names above them. They make a {@code CsvLayout}, which cuts blocks into cells
 * with {@code CsvScanner}. What the cells mean is the business of the package {@code text}.
 */
package dev.lockstep.adapter.internal.csv;
