package dev.lockstep.rel;

import dev.lockstep.engine.internal.pattern.PatternReference;
import dev.lockstep.engine.internal.pattern.PatternSearch;
import dev.lockstep.engine.internal.pattern.RowPattern;
import dev.lockstep.rel.internal.node.NodeTerms;
import java.util.List;
import java.util.Objects;
import org.apache.calcite.rel.RelCollation;
import org.apache.calcite.rel.RelInput;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.RelWriter;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexLocalRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexShuttle;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apiguardian.api.API;

/**
 * Finds the matches of a row pattern in each partition, as MATCH_RECOGNIZE does. Its output is the
 * keys and then values read from a match, of which a projection above computes the measures.
 */
public final class LogicalRowPattern extends SeriesRel {
  private final Parts parts;

  /**
   * What the node does.
   *
   * @param conditions one for each variable, whose columns are the {@code operands}
   * @param outputs the first are the rows' keys
   * @param classifier a text column of the input that is read as each row's variable, or -1
   */
  @API(status = API.Status.INTERNAL)
  public record Parts(
      List<Integer> keys,
      RelCollation order,
      PatternSearch search,
      List<RexNode> conditions,
      List<PatternReference> operands,
      List<PatternReference> outputs,
      List<AggregateCall> calls,
      int classifier) {}

  private LogicalRowPattern(RelNode input, Parts parts) {
    super(input);
    this.parts = parts;
  }

  /** Reads the node from JSON. */
  public LogicalRowPattern(RelInput input) {
    this(input.getInput(), read(input));
  }

  @API(status = API.Status.INTERNAL)
  public static LogicalRowPattern create(RelNode input, Parts parts) {
    return new LogicalRowPattern(input, parts);
  }

  private static Parts read(RelInput input) {
    PatternSearch search =
        new PatternSearch(
            RowPattern.parse(Objects.requireNonNull(input.getString("pattern"))),
            PatternSearch.Output.valueOf(Objects.requireNonNull(input.getString("rows"))),
            PatternSearch.Skip.valueOf(Objects.requireNonNull(input.getString("skip"))),
            NodeTerms.integers(input, "skipVariables"));
    return new Parts(
        NodeTerms.integers(input, "keys"),
        input.getCollation(),
        search,
        new RexShuttle() {
          @Override
          public RexNode visitLocalRef(RexLocalRef operand) {
            return new RexInputRef(operand.getIndex(), operand.getType());
          }
        }.apply(NodeTerms.expressions(input, "conditions")),
        NodeTerms.list(input, "operands", String.class).stream()
            .map(PatternReference::parse)
            .toList(),
        NodeTerms.list(input, "outputs", String.class).stream()
            .map(PatternReference::parse)
            .toList(),
        NodeTerms.readCalls(input),
        NodeTerms.integer(input, "classifier", -1));
  }

  @API(status = API.Status.INTERNAL)
  public Parts parts() {
    return parts;
  }

  /** Returns the input columns from which an output column is computed. */
  List<Integer> operandsOf(int column) {
    PatternReference output = parts.outputs().get(column);
    return switch (output.kind()) {
      case ROW, FIRST, LAST -> List.of(output.source());
      case AGGREGATE -> parts.calls().get(output.source()).getArgList();
      case MATCH_NUMBER -> List.of();
    };
  }

  @Override
  int inputColumn(int column) {
    PatternReference output = parts.outputs().get(column);
    return output.kind() == PatternReference.Kind.ROW ? output.source() : -1;
  }

  @Override
  SeriesRel withInput(RelNode newInput) {
    return new LogicalRowPattern(newInput, parts);
  }

  @Override
  protected RelDataType deriveRowType() {
    RelDataTypeFactory.Builder row = getCluster().getTypeFactory().builder();
    List<RelDataTypeField> fields = input.getRowType().getFieldList();
    for (PatternReference output : parts.outputs()) {
      switch (output.kind()) {
        case ROW -> row.add(fields.get(output.source()));
        case FIRST, LAST -> row.add(fields.get(output.source())).nullable(true);
        case AGGREGATE -> row.add("$value", parts.calls().get(output.source()).type).nullable(true);
        case MATCH_NUMBER -> row.add("$match", SqlTypeName.BIGINT).nullable(true);
      }
    }
    return row.uniquify().build();
  }

  /** Calcite's reader of JSON would give other references the types of the input's columns. */
  private static List<RexNode> withLocalOperands(List<RexNode> conditions) {
    return new RexShuttle() {
      @Override
      public RexNode visitInputRef(RexInputRef operand) {
        return new RexLocalRef(operand.getIndex(), operand.getType());
      }
    }.apply(conditions);
  }

  @Override
  RelWriter describe(RelWriter writer) {
    PatternSearch search = parts.search();
    writer
        .itemIf("keys", parts.keys(), !parts.keys().isEmpty())
        .item("collation", parts.order())
        .item("pattern", search.pattern().toString())
        .item("rows", search.output().name())
        .item("skip", search.skip().name())
        .itemIf("skipVariables", search.skipVariables(), !search.skipVariables().isEmpty())
        .item("conditions", withLocalOperands(parts.conditions()))
        .item("operands", parts.operands().stream().map(PatternReference::toString).toList())
        .item("outputs", parts.outputs().stream().map(PatternReference::toString).toList())
        .itemIf("classifier", parts.classifier(), parts.classifier() >= 0);
    return NodeTerms.writeCalls(parts.calls(), writer);
  }
}
