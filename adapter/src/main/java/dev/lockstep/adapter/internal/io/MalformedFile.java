package dev.lockstep.adapter.internal.io;

/** A fault in a binary file, or a feature that is not supported. Its catcher names the file. */
public final class MalformedFile extends RuntimeException {
  private static final long serialVersionUID = 1;

  private final String problem;

  public MalformedFile(String problem) {
    super(problem, null, false, false);
    this.problem = problem;
  }

  public static MalformedFile corrupt(String detail) {
    return new MalformedFile("it is corrupt: " + detail);
  }

  /** Throws unless a rule of the format holds. */
  public static void check(boolean holds, String otherwise) {
    if (!holds) {
      throw corrupt(otherwise);
    }
  }

  public String problem() {
    return problem;
  }
}
