/**
 * Reads and writes CSV. The way in is {@code CsvFormat}.
 *
 * <p>{@code CsvLayout} finds the syntax and the heading from the first lines. {@code TextSurvey}
 * then reads the whole file once, in blocks, and notes what each column holds, from which {@code
 * TypeInference} decides how it is read. A query cuts blocks into cells with {@code CsvScanner},
 * and turns the cells that it needs into vectors with {@code ColumnDecoder}.
 */
package dev.lockstep.adapter.internal.csv;
