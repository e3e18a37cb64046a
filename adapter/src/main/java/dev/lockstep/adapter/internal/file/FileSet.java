package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.FileFormat;
import dev.lockstep.adapter.internal.io.FileStamp;
import java.nio.file.Path;
import java.util.List;

/**
 * The files of one table at one moment, in the order of their paths. There is at least one.
 *
 * @param place the file, folder or pattern, for messages
 * @param base the folder below which {@code key=value} names count as columns
 */
record FileSet(String place, Path base, FileFormat format, List<FileStamp> stamps) {}
