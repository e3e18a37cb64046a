package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.WindowClause;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/**
 * A GROUP BY key that says what the grouping really is. Its operands are the expressions that the
 * grouping needs, each in a role.
 */
final class GroupingMarker extends MarkerOperator {
  private final Output output;
  private final @Nullable WindowClause window;
  private final @Nullable Set<LogicalFill.Option> fill;
  private final List<Role> roles;

  /** What the query makes of each partition. */
  enum Output {
    /** A row for each window, or several if a function gives several. */
    WINDOWS,
    /** The several rows of one function. */
    ROWS_OF_GROUP,
    /** Its own rows, with functions that run along them. */
    ROW_BY_ROW,
    /** A row for each point of INTERP. */
    POINTS
  }

  /** What an operand is. */
  enum Role {
    TIME,
    /** The state of a state window, or the condition that opens an event window. */
    TRIGGER,
    /** The condition that closes an event window. */
    END_TRIGGER,
    /** A time at which an interval starts. */
    ORIGIN,
    /** The first time to fill. */
    FIRST,
    /** The last time to fill. */
    LAST
  }

  private GroupingMarker(Builder builder) {
    super(
        "$"
            + builder.output
            + Arrays.asList(builder.window, builder.fill, builder.operands.keySet()),
        ReturnTypes.INTEGER);
    output = builder.output;
    window = builder.window;
    fill = builder.fill;
    roles = List.copyOf(builder.operands.keySet());
  }

  Output output() {
    return output;
  }

  WindowClause window() {
    return requireNonNull(window);
  }

  /** Returns how gaps are filled, or null if they are not. */
  @Nullable Set<LogicalFill.Option> fill() {
    return fill;
  }

  /** Returns the operand in a role of a call of this marker, or null. */
  @Nullable RexNode operand(RexCall call, Role role) {
    int index = roles.indexOf(role);
    return index < 0 ? null : call.getOperands().get(index);
  }

  /** Collects the parts of a shape. */
  static final class Builder {
    private final Output output;
    private final Map<Role, SqlNode> operands = new EnumMap<>(Role.class);
    private @Nullable WindowClause window;
    private @Nullable Set<LogicalFill.Option> fill;

    Builder(Output output) {
      this.output = output;
    }

    void window(WindowClause clause) {
      window = clause;
    }

    void fill(Set<LogicalFill.Option> options) {
      fill = options;
    }

    /** Sets an operand, unless it is null. */
    void operand(Role role, @Nullable SqlNode operand) {
      if (operand != null) {
        operands.put(role, operand);
      }
    }

    SqlNode build(SqlParserPos position) {
      return new GroupingMarker(this).createCall(position, List.copyOf(operands.values()));
    }
  }
}
