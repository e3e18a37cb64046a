package dev.lockstep.adapter.internal.text;

/** A fault in a block of text. Whoever knows where the block lies adds the file and line. */
public final class MalformedText extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final int position;
  private final String problem;

  public MalformedText(int position, String problem) {
    super(problem, null, false, false);
    this.position = position;
    this.problem = problem;
  }

  /** Returns the index in the block at which the fault lies. */
  public int position() {
    return position;
  }

  public String problem() {
    return problem;
  }
}
