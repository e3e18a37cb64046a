package dev.lockstep.dialect.internal.window;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.LogicalFill;
import dev.lockstep.rel.WindowClause;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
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
    /** The rows of each window, with functions that run along them. */
    ROWS_OF_WINDOW,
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
    /** Each state of a state window, or the conditions that open and close an event window. */
    TRIGGER,
    /** A time at which an interval starts. */
    ORIGIN,
    /** The first time to fill. */
    FIRST,
    /** The last time to fill. */
    LAST
  }

  private GroupingMarker(Builder builder) {
    super(
        "$" + builder.output + Arrays.asList(builder.window, builder.fill, builder.roles),
        ReturnTypes.INTEGER);
    output = builder.output;
    window = builder.window;
    fill = builder.fill;
    roles = List.copyOf(builder.roles);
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

  /** Returns all the operands in a role. */
  List<RexNode> operands(RexCall call, Role role) {
    return IntStream.range(0, roles.size())
        .filter(i -> roles.get(i) == role)
        .mapToObj(call.getOperands()::get)
        .toList();
  }

  /** Collects the parts of a shape. */
  static final class Builder {
    private Output output;
    private final List<Role> roles = new ArrayList<>();
    private final List<SqlNode> operands = new ArrayList<>();
    private @Nullable WindowClause window;
    private @Nullable Set<LogicalFill.Option> fill;

    Builder(Output output) {
      this.output = output;
    }

    void keepRows() {
      output = Output.ROWS_OF_WINDOW;
    }

    boolean keepsRows() {
      return output == Output.ROWS_OF_WINDOW;
    }

    void window(WindowClause clause) {
      window = clause;
    }

    void fill(Set<LogicalFill.Option> options) {
      fill = options;
    }

    /** Adds an operand, unless it is null. */
    void operand(Role role, @Nullable SqlNode operand) {
      if (operand != null) {
        roles.add(role);
        operands.add(operand);
      }
    }

    SqlNode build(SqlParserPos position) {
      return new GroupingMarker(this).createCall(position, operands);
    }
  }
}
