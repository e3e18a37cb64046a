package dev.lockstep.adapter.internal.file;

import dev.lockstep.adapter.internal.io.DataFile;
import dev.lockstep.adapter.internal.io.FileThreads;
import dev.lockstep.adapter.internal.io.OrderedTasks;
import dev.lockstep.engine.TimeRange;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * How the files of a table lie in time, when each ascends and they can be read in order.
 *
 * @param members the files that have rows, by their first times
 */
record FileChronology(List<Member> members) {
  /** Beyond this many files open at once, sorting their rows is the safer way. */
  private static final int MOST_OPEN_FILES = 256;

  /** At most about what a column takes while it is decoded. */
  private static final long BYTES_PER_COLUMN = 2 << 20;

  /**
   * A file, and the times of each of its pieces.
   *
   * @param rank its place by path, which orders rows of the same time
   */
  record Member(DataFile file, int rank, List<TimeRange> pieces) {
    long first() {
      return pieces.get(0).first();
    }

    long last() {
      return pieces.get(pieces.size() - 1).last();
    }
  }

  private record Start(long time, long rows) {}

  /** Returns nothing if some file is out of order, or too many overlap to merge them in memory. */
  static Optional<FileChronology> of(List<DataFile> files, int timeColumn, FileThreads threads) {
    FileThreads share = threads.sharedBy(files.size());
    List<Optional<List<TimeRange>>> times =
        OrderedTasks.map(files, threads, file -> PieceTimes.of(file, timeColumn, share));
    if (times.stream().anyMatch(Optional::isEmpty)) {
      return Optional.empty();
    }
    List<Member> members = new ArrayList<>();
    for (int rank = 0; rank < files.size(); rank++) {
      members.add(new Member(files.get(rank), rank, times.get(rank).orElseThrow()));
    }
    members.removeIf(member -> member.pieces().isEmpty());
    members.sort(Comparator.comparingLong(Member::first));

    PriorityQueue<Member> open = new PriorityQueue<>(Comparator.comparingLong(Member::last));
    long bytes = 0;
    for (Member next : members) {
      while (!open.isEmpty() && precedes(open.element(), next)) {
        bytes -= readerBytes(open.remove());
      }
      open.add(next);
      bytes += readerBytes(next);
      // Each thread that reads a range of time merges for itself.
      boolean tooLarge = bytes * threads.count() > Runtime.getRuntime().maxMemory() / 4;
      if (open.size() > 1 && (tooLarge || open.size() > MOST_OPEN_FILES)) {
        return Optional.empty();
      }
    }
    return Optional.of(new FileChronology(List.copyOf(members)));
  }

  /** Returns the chronology of the files with the given ranks. */
  FileChronology select(BitSet ranks) {
    return new FileChronology(members.stream().filter(member -> ranks.get(member.rank())).toList());
  }

  /** Returns whether the files must be merged, and not just read one after another. */
  boolean overlapping() {
    return IntStream.range(1, members.size())
        .anyMatch(next -> !precedes(members.get(next - 1), members.get(next)));
  }

  private static boolean precedes(Member earlier, Member later) {
    return earlier.last() < later.first()
        || (earlier.last() == later.first() && earlier.rank() < later.rank());
  }

  /** Returns roughly the memory that a file needs while it is being read. */
  private static long readerBytes(Member member) {
    long pages = member.file().columns().size() * BYTES_PER_COLUMN;
    return Math.min(pages, 8 * member.file().stamp().size()) + (64 << 10);
  }

  /** Returns the times at which pieces begin that cut the rows into about equal parts. */
  long[] cuts(int parts) {
    List<Start> starts = new ArrayList<>();
    for (Member member : members) {
      if (!member.file().isSeekable() && member.pieces().size() > 1 && members.size() < 4 * parts) {
        return new long[0];
      }
      for (int piece = 0; piece < member.pieces().size(); piece++) {
        starts.add(new Start(member.pieces().get(piece).first(), member.file().rows(piece)));
      }
    }
    // Every part would read the same pieces if there were few more of those than files.
    if (overlapping() && starts.size() < 2L * parts * members.size()) {
      return new long[0];
    }
    starts.sort(Comparator.comparingLong(Start::time));
    double share = (double) starts.stream().mapToLong(Start::rows).sum() / parts;
    LongStream.Builder cuts = LongStream.builder();
    long before = 0;
    int part = 1;
    for (Start start : starts) {
      if (part < parts
          && before + start.rows() / 2.0 > part * share
          && start.time() > starts.get(0).time()) {
        cuts.add(start.time());
        part = Math.max(part + 1, (int) (before / share) + 1);
      }
      before += start.rows();
    }
    return cuts.build().distinct().toArray();
  }
}
