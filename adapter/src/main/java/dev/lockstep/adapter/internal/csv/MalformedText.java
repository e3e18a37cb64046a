package dev.lockstep.adapter.internal.csv;

/** A fault in a block of CSV text. Whoever knows where the block lies adds the file and line. */
final class MalformedText extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int position;
  private final String problem;

  MalformedText(int position, String problem) {
    super(problem, null, false, false);
    this.position = position;
    this.problem = problem;
  }

  /** Returns the index in the block at which the fault lies. */
  int position() {
    return position;
  }

  String problem() {
    return problem;
  }
}
