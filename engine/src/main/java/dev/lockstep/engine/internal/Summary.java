package dev.lockstep.engine.internal;

import dev.lockstep.engine.Type;
import java.util.List;

/**
 * An aggregate that a file may state for each of its parts.
 *
 * @param column -1 for {@link Kind#ROWS}
 */
public record Summary(Kind kind, int column) {
  /** COUNT(*), COUNT, MIN and MAX. */
  public enum Kind {
    ROWS,
    VALUES,
    LEAST,
    GREATEST
  }

  /**
   * An operator's rows, divided by whether some summaries of them are known.
   *
   * @param stated has a row of the summaries for each part of the rows that need not be read
   * @param rest has the other rows, in any order
   */
  public record Split(Operator stated, Operator rest) {}

  /** Returns the type of the result over rows of the given types. */
  public Type type(List<Type> types) {
    return kind == Kind.ROWS || kind == Kind.VALUES ? Type.BIGINT : types.get(column);
  }
}
