package dev.lockstep.session.internal.write;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.statement.ColumnValue;
import dev.lockstep.dialect.internal.statement.StatementParser;
import dev.lockstep.engine.Batch;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.LockstepException;
import dev.lockstep.engine.Type;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.session.internal.command.AssignmentCast;
import dev.lockstep.session.internal.command.CommandRun;
import dev.lockstep.session.internal.command.CompileContext;
import dev.lockstep.session.internal.command.ParameterValue;
import dev.lockstep.session.internal.command.PlannedQuery;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.calcite.sql.SqlNode;
import org.jspecify.annotations.Nullable;

/**
 * The values that one statement gives to columns. Literals and parameters are converted directly;
 * the other expressions are computed together, by queries with one row.
 */
final class GivenValues {
  /** Planning a wider query would take longer than planning two. */
  private static final int MAX_EXPRESSIONS_PER_QUERY = 128;

  private final Language language;
  private final Map<ColumnValue, Integer> indexes = new IdentityHashMap<>();
  private final List<SqlNode> expressions = new ArrayList<>();
  private final List<PlannedQuery> queries = new ArrayList<>();
  private final Map<Integer, Type> parameterTypes = new TreeMap<>();

  GivenValues(Language language) {
    this.language = language;
  }

  /** Announces a value that will be asked for as a type. */
  void declare(ColumnValue value, Type type) {
    if (value instanceof ColumnValue.Parameter parameter) {
      parameterTypes.put(parameter.index(), type);
    } else if (value instanceof ColumnValue.Computed computed) {
      indexes.put(value, expressions.size());
      expressions.add(computed.expression());
    }
  }

  /** Takes note of the parameters of another part of the statement. */
  void declare(PlannedQuery query) {
    for (int i = 0; i < query.parameters().size(); i++) {
      parameterTypes.put(query.parameters().get(i), query.parameterTypes().get(i));
    }
  }

  /** Plans the declared expressions. */
  void plan(CompileContext context) {
    for (int from = 0; from < expressions.size(); from += MAX_EXPRESSIONS_PER_QUERY) {
      int to = Math.min(expressions.size(), from + MAX_EXPRESSIONS_PER_QUERY);
      PlannedQuery query =
          context.plan(StatementParser.selectValues(expressions.subList(from, to)));
      queries.add(query);
      declare(query);
    }
  }

  List<Type> parameterTypes() {
    return List.copyOf(parameterTypes.values());
  }

  /** Computes the expressions for one run. */
  Bound bind(CommandRun run) {
    List<ParameterValue> computed = new ArrayList<>();
    for (PlannedQuery query : queries) {
      try (BatchReader reader = query.open(run)) {
        Batch row = reader.next();
        for (int i = 0; i < query.columns().size(); i++) {
          Object value = row == null ? null : row.column(i).get(0);
          computed.add(new ParameterValue(query.columns().get(i).type(), value));
        }
      }
    }
    return new Bound(run, computed);
  }

  /** The values of one run. */
  final class Bound {
    private final CommandRun run;
    private final List<ParameterValue> computed;

    private Bound(CommandRun run, List<ParameterValue> computed) {
      this.run = run;
      this.computed = computed;
    }

    /** Returns a value as a column stores it. */
    @Nullable Object get(ColumnValue value, Column column) {
      try {
        if (value instanceof ColumnValue.Literal literal) {
          return AssignmentCast.ofLiteral(literal, column.type(), language);
        }
        if (value instanceof ColumnValue.Parameter parameter) {
          return AssignmentCast.ofParameter(parameter.index(), run, column.type(), language);
        }
        ParameterValue result = computed.get(Objects.requireNonNull(indexes.get(value)));
        return AssignmentCast.convert(result.value(), result.type(), column.type(), language);
      } catch (LockstepException e) {
        StatementException placed =
            new StatementException(
                value.position(), "For the column " + column.name() + ": " + e.getMessage());
        throw new LockstepException(e.code(), String.valueOf(placed.getMessage()), placed);
      }
    }
  }
}
