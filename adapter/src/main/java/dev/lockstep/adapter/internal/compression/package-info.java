/**
 * The compression that several formats share. From JDK 24 on, Java warns of libraries that use
 * native code or {@code Unsafe}, and for Snappy and LZ4 those are no faster than the plain Java
 * here. The arrays that hold input or output have {@code LittleEndian.PADDING} beyond it, and bad
 * input ends in an unchecked exception or a result of -1.
 */
@NullMarked
package dev.lockstep.adapter.internal.compression;

import org.jspecify.annotations.NullMarked;
