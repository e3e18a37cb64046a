package dev.lockstep.dialect.internal.pattern;

import dev.lockstep.dialect.internal.subquery.SubqueryLowering;
import dev.lockstep.engine.internal.pattern.PatternReference;
import dev.lockstep.engine.internal.pattern.PatternReference.Kind;
import dev.lockstep.engine.internal.pattern.PatternSearch;
import dev.lockstep.rel.LogicalRowPattern;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelFieldCollation;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.Project;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexDynamicParam;
import org.apache.calcite.rex.RexFieldCollation;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/**
 * Replaces the select list of a MATCH_RECOGNIZE with three nodes: a projection of what is read from
 * single rows, the {@link LogicalRowPattern}, and a projection of the measures.
 */
public final class RowPatternLowering {
  private final RelNode input;
  private final RexBuilder builder;
  private final List<RexNode> columns;
  private final List<AggregateCall> calls = new ArrayList<>();
  private int classifier = -1;

  private RowPatternLowering(RelNode input) {
    this.input = input;
    this.builder = input.getCluster().getRexBuilder();
    this.columns = Plans.columns(input);
  }

  /** Returns a projection without the markers of a MATCH_RECOGNIZE, or null if it has none. */
  public static @Nullable RelNode lower(Project select) {
    return !select.getProjects().isEmpty()
            && select.getProjects().get(0) instanceof RexCall call
            && call.getOperator() instanceof PatternMarker marker
        ? new RowPatternLowering(select.getInput()).lower(select, call, marker.search())
        : null;
  }

  private RelNode lower(Project select, RexCall marker, PatternSearch search) {
    RexWindow window = overIn(marker.getOperands().get(0)).getWindow();
    List<Integer> keys = window.partitionKeys.stream().map(this::column).distinct().toList();
    Map<Integer, RelFieldCollation> order = new LinkedHashMap<>();
    for (RexFieldCollation key : window.orderKeys) {
      int column = column(key.getKey());
      order.putIfAbsent(
          column, new RelFieldCollation(column, key.getDirection(), key.getNullDirection()));
    }
    References operands = new References(true);
    List<RexNode> conditions = operands.apply(Util.skip(marker.getOperands()));
    References outputs = new References(false);
    keys.forEach(key -> outputs.all.add(PatternReference.of(Kind.ROW, key)));
    List<RexNode> items = new ArrayList<>(List.of(builder.makeLiteral(true)));
    items.addAll(outputs.apply(Util.skip(select.getProjects())));
    RelNode matches =
        LogicalRowPattern.create(
            Plans.project(input, columns),
            new LogicalRowPattern.Parts(
                keys,
                RelCollations.of(List.copyOf(order.values())),
                search,
                List.copyOf(conditions),
                List.copyOf(operands.all),
                List.copyOf(outputs.all),
                List.copyOf(calls),
                classifier));
    return Plans.project(matches, items, select.getRowType());
  }

  private static RexOver overIn(RexNode call) {
    return (RexOver) RexUtil.removeCast(call);
  }

  private int column(RexNode expression) {
    if (expression instanceof RexCall call && call.getOperator() == ReferenceMarker.CLASSIFIER) {
      if (classifier < 0) {
        classifier = columns.size();
        // The operator supplies its values, so it must be no other's column.
        columns.add(builder.makeAbstractCast(call.getType(), builder.makeLiteral(""), false));
      }
      return classifier;
    }
    if (RexUtil.findOperatorCall(ReferenceMarker.CLASSIFIER, expression) != null) {
      throw new StatementException(
          ((RexCall) expression).getParserPosition(),
          "This aggregate cannot take CLASSIFIER(); leave out FILTER, or name the variable");
    }
    int index = columns.lastIndexOf(expression);
    if (index < 0 || index == classifier) {
      index = columns.size();
      columns.add(expression);
    }
    return index;
  }

  /** Rewrites expressions as ones over a list of references. */
  private final class References extends RexShuttle {
    private final List<PatternReference> all = new ArrayList<>();
    private final boolean inCondition;

    References(boolean inCondition) {
      this.inCondition = inCondition;
    }

    @Override
    public RexNode visitInputRef(RexInputRef column) {
      return inCondition
          ? onCurrentRow(column)
          : refer(PatternReference.of(Kind.ROW, column.getIndex()), column.getType());
    }

    @Override
    public RexNode visitDynamicParam(RexDynamicParam parameter) {
      return inCondition ? onCurrentRow(parameter) : parameter;
    }

    @Override
    public RexNode visitCall(RexCall call) {
      if (!(call.getOperator() instanceof ReferenceMarker marker)) {
        return inCondition && SubqueryLowering.isSubquery(call)
            ? onCurrentRow(call)
            : super.visitCall(call);
      }
      PatternReference reference = marker.reference();
      if (reference.kind() == Kind.MATCH_NUMBER) {
        return refer(reference, call.getType());
      }
      RexNode operand = call.getOperands().get(0);
      if (reference.kind() != Kind.AGGREGATE) {
        return refer(reference.withSource(column(operand)), call.getType());
      }
      RexNode value =
          operand.accept(
              new RexShuttle() {
                @Override
                public RexNode visitOver(RexOver over) {
                  return refer(reference.withSource(aggregate(over)), over.getType());
                }
              });
      return value.getType().equals(call.getType())
          ? value
          : builder.makeAbstractCast(call.getType(), value, false);
    }

    /** Computes below the node what its conditions cannot hold, such as a subquery. */
    private RexNode onCurrentRow(RexNode expression) {
      RexNode plain =
          expression.accept(
              new RexShuttle() {
                @Override
                public RexNode visitCall(RexCall call) {
                  if (!(call.getOperator() instanceof ReferenceMarker marker)) {
                    return super.visitCall(call);
                  }
                  if (!marker.reference().equals(PatternReference.of(Kind.LAST, -1))) {
                    throw new StatementException(
                        call.getParserPosition(),
                        "In DEFINE, only the current row's values can be looked for in a subquery");
                  }
                  return call.getOperands().get(0);
                }
              });
      return refer(PatternReference.of(Kind.LAST, column(plain)), expression.getType());
    }

    private RexNode refer(PatternReference reference, RelDataType type) {
      if (!all.contains(reference)) {
        all.add(reference);
      }
      boolean nullable = type.isNullable() || reference.kind() != Kind.ROW;
      return new RexInputRef(
          all.indexOf(reference),
          builder.getTypeFactory().createTypeWithNullability(type, nullable));
    }
  }

  private int aggregate(RexOver over) {
    AggregateCall call =
        AggregateCall.create(
            SqlParserPos.ZERO,
            over.getAggOperator(),
            over.isDistinct(),
            false,
            over.ignoreNulls(),
            List.of(),
            over.getOperands().stream().map(this::column).toList(),
            -1,
            null,
            RelCollations.EMPTY,
            over.getType(),
            null);
    if (!calls.contains(call)) {
      calls.add(call);
    }
    return calls.indexOf(call);
  }
}
