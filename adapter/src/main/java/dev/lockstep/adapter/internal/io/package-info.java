/**
 * What a file format implements, and the tools that all formats share.
 *
 * <p>Read {@code FileFormat} first, then {@code DataFile}, an examined file as pieces that threads
 * decode side by side, and {@code BatchWriter}. A {@code FileStamp} is one state of a file, and a
 * {@code FileMemo} keeps what was learnt of that state. This package knows no format and no table.
 */
package dev.lockstep.adapter.internal.io;
