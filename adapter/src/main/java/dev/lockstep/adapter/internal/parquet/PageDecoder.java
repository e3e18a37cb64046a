package dev.lockstep.adapter.internal.parquet;

/**
 * Reads the values of a page as 64 bits each: an integer, the bits of a floating-point number, or
 * what {@link ParquetVectorMaker#fromBytes} gives for a string of bytes.
 */
interface PageDecoder {
  void read(long[] values, int offset, int count);
}
