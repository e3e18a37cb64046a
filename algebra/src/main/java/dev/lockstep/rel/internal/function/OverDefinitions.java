package dev.lockstep.rel.internal.function;

import dev.lockstep.engine.internal.over.Frame;
import dev.lockstep.engine.internal.over.FrameValue;
import dev.lockstep.engine.internal.over.OverFunction;
import dev.lockstep.engine.internal.over.RankingFunction;
import dev.lockstep.engine.internal.over.ShiftFunction;
import dev.lockstep.rel.internal.type.Types;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexOver;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.rex.RexWindow;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;

/** The functions that exist only with OVER. Calcite's own operators stand for them. */
public final class OverDefinitions {
  static final List<FunctionDescription> DESCRIPTIONS = new ArrayList<>();
  static final Map<SqlKind, Kernel> KERNELS = new EnumMap<>(SqlKind.class);

  /** The rows that the functions of one window read. */
  public interface Input {
    RexBuilder builder();

    /** Returns the column with an expression in a type, which is added if need be. */
    int column(RexNode expression, RelDataType type);

    Frame frame(RexWindow window);
  }

  /** Builds the engine's form of the calls of a function. */
  interface Kernel {
    OverFunction of(RexOver call, Input input);
  }

  static {
    define(
        "ROW_NUMBER()",
        "The row's place in its partition, from 1.",
        SqlKind.ROW_NUMBER,
        ranking(RankingFunction.Kind.ROW_NUMBER));
    define(
        "RANK()",
        "The place of the first row that ties with it.",
        SqlKind.RANK,
        ranking(RankingFunction.Kind.RANK));
    define(
        "DENSE_RANK()",
        "The same, without gaps after ties.",
        SqlKind.DENSE_RANK,
        ranking(RankingFunction.Kind.DENSE_RANK));
    define(
        "PERCENT_RANK()",
        "`(rank - 1) / (rows - 1)`.",
        SqlKind.PERCENT_RANK,
        ranking(RankingFunction.Kind.PERCENT_RANK));
    define(
        "CUME_DIST()",
        "The share of the rows that come before it or tie with it.",
        SqlKind.CUME_DIST,
        ranking(RankingFunction.Kind.CUME_DIST));
    define(
        "NTILE(n)",
        "Which of `n` equal parts of the partition holds the row.",
        SqlKind.NTILE,
        ranking(RankingFunction.Kind.NTILE));
    define(
        "LAG(x [, n [, default]])",
        "The value `n` rows earlier, by default one.",
        SqlKind.LAG,
        (call, input) -> shift(call, input, false));
    define(
        "LEAD(x [, n [, default]])",
        "The value `n` rows later.",
        SqlKind.LEAD,
        (call, input) -> shift(call, input, true));
    define(
        "FIRST_VALUE(x)",
        "The value of the frame's first row.",
        SqlKind.FIRST_VALUE,
        (call, input) -> ofFrame(call, input, false));
    define(
        "LAST_VALUE(x)",
        "The value of the frame's last row.",
        SqlKind.LAST_VALUE,
        (call, input) -> ofFrame(call, input, true));
    define(
        "NTH_VALUE(x, n)",
        "The value of the frame's `n`th row.",
        SqlKind.NTH_VALUE,
        (call, input) -> ofFrame(call, input, false));
  }

  private OverDefinitions() {}

  private static void define(String heading, String summary, SqlKind kind, Kernel kernel) {
    DESCRIPTIONS.add(FunctionDescription.of(FunctionDescription.Kind.WINDOW, heading, summary));
    KERNELS.put(kind, kernel);
  }

  /** Returns the column of an operand that counts rows, or -1 if the call lacks it. */
  private static int count(RexOver call, int index, Input input) {
    return index < call.getOperands().size() ? count(call.getOperands().get(index), input) : -1;
  }

  private static int count(RexNode operand, Input input) {
    return input.column(
        operand, input.builder().getTypeFactory().createSqlType(SqlTypeName.BIGINT));
  }

  private static Kernel ranking(RankingFunction.Kind kind) {
    return (call, input) ->
        new RankingFunction(kind, count(call, 0, input), Types.of(call.getType()));
  }

  private static OverFunction shift(RexOver call, Input input, boolean ahead) {
    List<RexNode> operands = call.getOperands();
    RexNode offset =
        operands.size() > 1 ? operands.get(1) : input.builder().makeBigintLiteral(BigDecimal.ONE);
    RexNode fallback =
        operands.size() > 2 ? operands.get(2) : input.builder().makeNullLiteral(call.getType());
    return new ShiftFunction(
        Types.of(call.getType()),
        ahead,
        input.column(operands.get(0), call.getType()),
        count(offset, input),
        RexUtil.isConstant(offset),
        input.column(fallback, call.getType()),
        call.ignoreNulls());
  }

  private static OverFunction ofFrame(RexOver call, Input input, boolean fromEnd) {
    return new FrameValue(
        Types.of(call.getType()),
        input.frame(call.getWindow()),
        input.column(call.getOperands().get(0), call.getType()),
        count(call, 1, input),
        fromEnd,
        call.ignoreNulls());
  }
}
