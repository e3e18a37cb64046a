package dev.lockstep.dialect.internal.syntax;

import dev.lockstep.rel.internal.StatementException;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/**
 * Refuses an expression that is huge only because parts of it are repeated. NULLIF, BETWEEN and
 * {@code CASE x WHEN} each repeat an operand, so nesting them doubles the size at every level.
 *
 * @param <T> the nodes of expressions, which are told apart by identity
 */
public final class Repetitions<T> {
  private static final int MAX_REPEATED_PARTS = 200_000;

  private final Function<T, List<? extends @Nullable T>> operands;
  private final Map<T, Long> sizes = new IdentityHashMap<>();

  /** The parts that are no repeats, leaves included. */
  private long distinctParts;

  public Repetitions(Function<T, List<? extends @Nullable T>> operands) {
    this.operands = operands;
  }

  /** Checks a node of a syntax tree, and returns it. */
  public static <N extends SqlNode> N checked(N node) {
    new Repetitions<SqlNode>(
            part ->
                part instanceof SqlCall call
                    ? call.getOperandList()
                    : part instanceof SqlNodeList list ? list : List.of())
        .check(node, node.getParserPosition());
    return node;
  }

  /** Checks an expression. Parts that were in one checked before cost nothing. */
  public void check(T expression, SqlParserPos position) {
    if (size(expression) - distinctParts > MAX_REPEATED_PARTS) {
      throw new StatementException(
          position,
          "This expression nests too many calls that repeat an operand, such as NULLIF and CASE;"
              + " compute its inner part in a subquery");
    }
  }

  private long size(@Nullable T node) {
    List<? extends @Nullable T> parts = node == null ? List.of() : operands.apply(node);
    Long known = parts.isEmpty() ? null : sizes.get(node);
    if (known != null) {
      return known;
    }
    distinctParts++;
    long size = 1;
    for (T part : parts) {
      size += size(part);
    }
    if (size > 1) {
      sizes.put(node, size);
    }
    return size;
  }
}
