package dev.lockstep.adapter.internal.parquet;

/** A fault in a Parquet file, or a feature that is not supported. Its catcher names the file. */
final class MalformedParquet extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String problem;

  MalformedParquet(String problem) {
    super(problem, null, false, false);
    this.problem = problem;
  }

  static MalformedParquet corrupt(String detail) {
    return new MalformedParquet("it is corrupt: " + detail);
  }

  /** Throws unless a rule of the format holds. */
  static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw corrupt(otherwise);
    }
  }

  String problem() {
    return problem;
  }
}
