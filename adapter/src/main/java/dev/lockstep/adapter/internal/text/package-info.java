/**
 * What the formats share whose values are text: CSV, JSON and workbooks.
 *
 * <p>A format gives a {@code RecordLayout}, which says where records end and cuts them into {@code
 * Cells}. {@code TextSurvey} then reads the whole file once, in blocks, and notes what each column
 * holds, from which {@code TypeInference} decides how it is read. The result is a {@code TextFile},
 * which turns the cells that a query needs into vectors with {@code ColumnDecoder}.
 */
package dev.lockstep.adapter.internal.text;
