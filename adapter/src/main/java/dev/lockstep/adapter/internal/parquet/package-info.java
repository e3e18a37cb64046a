/**
 * Reads and writes Parquet, with Apache's metadata classes and without Hadoop. The way in is {@code
 * ParquetFormat}.
 *
 * <p>Reading: {@code ParquetFooter} checks the metadata, and {@code ParquetSchema} makes a {@code
 * ParquetField} of each leaf outside lists. For one field in one row group, a {@code ChunkReader}
 * takes pages from a {@code PageFetcher}, a {@code PageDecoder} gives 64 bits for each value, and a
 * {@code ParquetVectorMaker} turns those into a vector; ids are looked up in a {@code
 * PageDictionary}. A {@code RowGroupReader} keeps the fields in step, and passes over the rows that
 * a {@code PageIndex} or a {@code DictionaryFilter} rules out.
 *
 * <p>Writing: {@code ParquetWriter} gathers a row group, and a {@code ChunkWriter} writes each of
 * its columns.
 */
package dev.lockstep.adapter.internal.parquet;
