/**
 * Reads and writes JSON records, on Jackson's streaming parser and generator. The way in is {@code
 * JsonFormat}. A {@code JsonLayout} finds where records end, and a {@code JsonCutter} makes cells
 * of their values. What the cells mean is the business of the package {@code text}.
 */
package dev.lockstep.adapter.internal.json;
