/**
 * Reads and writes Parquet, with Apache's metadata classes and without Hadoop. The way in is {@code
 * ParquetFormat}.
 *
 * <p>Reading: {@code ParquetFooter} checks the metadata, and {@code ParquetSchema} makes a {@code
 * ParquetField} of each leaf outside lists. For one field in one row group, a {@code ChunkReader}
 * takes pages from a {@code PageFetcher}, a {@code PageDecoder} gives 64 bits for each value, and a
 * {@code ParquetVectorMaker} turns those into a vector.
 *
 * <p>Writing: {@code ParquetWriter} gathers a row group, and a {@code ChunkWriter} writes each of
 * its columns.
 */
package dev.lockstep.adapter.internal.parquet;
