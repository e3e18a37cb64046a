package dev.lockstep.session.internal.command;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.LogicalQuery;
import dev.lockstep.engine.BatchReader;
import dev.lockstep.engine.Column;
import dev.lockstep.engine.Type;
import dev.lockstep.engine.internal.Execution;
import dev.lockstep.rel.internal.type.Types;
import dev.lockstep.rules.internal.Plan;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.jspecify.annotations.Nullable;

/** A query that is ready to run, on any number of threads at once. */
public final class PlannedQuery implements Command {
  private final Plan plan;
  private final List<Column> columns;
  private final Map<Integer, Type> elementTypes = new HashMap<>();
  private final int timeColumn;
  private final List<Integer> parameters;
  private final List<Type> parameterTypes;
  private final Language language;

  /** Wraps a plan whose parameters have the given numbers within their statement. */
  PlannedQuery(LogicalQuery logical, Plan plan, List<Integer> parameters, Language language) {
    this.plan = plan;
    List<Type> types = plan.types();
    this.columns =
        IntStream.range(0, types.size())
            .mapToObj(i -> new Column(logical.labels().get(i), types.get(i)))
            .toList();
    for (RelDataTypeField field : logical.plan().getRowType().getFieldList()) {
      RelDataType element = field.getType().getComponentType();
      if (element != null) {
        elementTypes.put(field.getIndex(), Types.of(element));
      }
    }
    this.timeColumn = logical.timeColumn();
    this.parameters = parameters;
    this.parameterTypes = logical.parameterTypes().stream().map(Types::of).toList();
    this.language = language;
  }

  @Override
  public List<Column> columns() {
    return columns;
  }

  @Override
  public Map<Integer, Type> elementTypes() {
    return elementTypes;
  }

  @Override
  public Plan plan() {
    return plan;
  }

  public List<Integer> parameters() {
    return parameters;
  }

  @Override
  public List<Type> parameterTypes() {
    return parameterTypes;
  }

  public BatchReader open(CommandRun run) {
    return plan.open(execution(run));
  }

  @Override
  public StatementOutcome run(CommandRun run) {
    return new StatementOutcome.Rows(
        columns, timeColumn, StatementFailures.guardReader(open(run)), elementTypes);
  }

  public String analyze(CommandRun run) {
    return plan.analyze(execution(run));
  }

  private Execution execution(CommandRun run) {
    List<@Nullable Object> values = new ArrayList<>();
    for (int i = 0; i < parameters.size(); i++) {
      int number = parameters.get(i);
      values.add(AssignmentCast.ofOperand(number, run, parameterTypes.get(i), language));
    }
    return run.execution(values);
  }
}
