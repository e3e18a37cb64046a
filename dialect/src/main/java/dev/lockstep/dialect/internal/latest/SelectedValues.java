package dev.lockstep.dialect.internal.latest;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.FunctionDescription;
import dev.lockstep.rel.internal.function.PostgresDefinitions;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.apache.calcite.sql.validate.SqlValidatorUtil;

/** Reads COLS, and FIRST and LAST with ORDER BY, as aggregates. */
public final class SelectedValues {
  public static final FunctionDescription DESCRIPTION =
      FunctionDescription.of(
          FunctionDescription.Kind.AGGREGATE,
          "COLS(selection, x [AS name], ...)",
          "A column for each `x`, from the row that `MIN`, `MAX`, `FIRST`, `LAST`, `FIRST_ROW`, `LAST_ROW` or `MODE` selects.");

  /** Its operands are named aggregates, which stand for select items. */
  private static final MarkerOperator COLUMNS = new MarkerOperator("$COLS", ReturnTypes.ARG0);

  private SelectedValues() {}

  /** Returns {@code FIRST(value ORDER BY keys)}, or the same of LAST. */
  public static SqlNode inOrder(
      SqlIdentifier name,
      List<SqlNode> values,
      SqlNodeList keys,
      SqlParserPos position,
      Language language) {
    if (values.size() != 1 || (values.get(0) instanceof SqlIdentifier star && star.isStar())) {
      throw new StatementException(position, name + " with ORDER BY takes one expression");
    }
    List<SqlNode> operands = new ArrayList<>(values);
    List<Number> options = new ArrayList<>();
    for (SqlNode item : keys) {
      Set<SqlKind> flags = EnumSet.noneOf(SqlKind.class);
      SqlNode key = item;
      while (key.isA(Set.of(SqlKind.DESCENDING, SqlKind.NULLS_FIRST, SqlKind.NULLS_LAST))) {
        flags.add(key.getKind());
        key = ((SqlCall) key).operand(0);
      }
      boolean descending = flags.contains(SqlKind.DESCENDING);
      boolean nullsLast =
          flags.contains(SqlKind.NULLS_LAST)
              || (!flags.contains(SqlKind.NULLS_FIRST)
                  && language.dialect().nullCollation().last(descending));
      operands.add(key);
      options.add(descending ? 1L : 0L);
      options.add(nullsLast ? 0L : 1L);
    }
    AggregateDefinition function =
        name.getSimple().equalsIgnoreCase("FIRST")
            ? SeriesDefinitions.FIRST_IN_ORDER
            : SeriesDefinitions.LAST_IN_ORDER;
    return new BoundAggregate(function, options, BoundAggregate.Form.PLAIN)
        .createCall(position, operands);
  }

  /** Returns {@code COLS(selection, items)}. */
  public static SqlNode columns(SqlNode selection, List<SqlNode> items, SqlParserPos position) {
    List<SqlNode> named = new ArrayList<>();
    for (SqlNode item : items) {
      SqlNode value = SqlUtil.stripAs(item);
      if (value instanceof SqlIdentifier star && star.isStar()) {
        throw new StatementException(value.getParserPosition(), "COLS takes expressions, not *");
      }
      named.add(
          SyntaxTrees.renamed(
              item, beside(value, selection), SqlValidatorUtil.alias(item, named.size())));
    }
    return COLUMNS.createCall(position, named);
  }

  private static SqlNode beside(SqlNode value, SqlNode selection) {
    SqlParserPos position = selection.getParserPosition();
    SqlCall call = selection instanceof SqlCall given && given.operandCount() == 1 ? given : null;
    if (call == null || (call.operand(0) instanceof SqlIdentifier star && star.isStar())) {
      throw notSelection(position);
    }
    SqlNode argument = SyntaxTrees.copy(call.operand(0));
    return switch (call.getOperator().getName().toUpperCase(Locale.ROOT)) {
      case "MIN" ->
          PostgresDefinitions.ARG_MIN_NULL.unbound().createCall(position, value, argument);
      case "MAX" ->
          PostgresDefinitions.ARG_MAX_NULL.unbound().createCall(position, value, argument);
      case "FIRST" -> SeriesDefinitions.FIRST_BY.unbound().createCall(position, value, argument);
      case "LAST" -> SeriesDefinitions.LAST_BY.unbound().createCall(position, value, argument);
      case "FIRST_ROW" -> SeriesDefinitions.FIRST_ROW.unbound().createCall(position, value);
      case "LAST_ROW" -> SeriesDefinitions.LAST_ROW.unbound().createCall(position, value);
      case "MODE" ->
          new BoundAggregate(SeriesDefinitions.MODE, List.of(), BoundAggregate.Form.BESIDE)
              .createCall(position, value, argument);
      default -> throw notSelection(position);
    };
  }

  private static StatementException notSelection(SqlParserPos position) {
    return new StatementException(
        position,
        "COLS begins with MIN, MAX, FIRST, LAST, FIRST_ROW, LAST_ROW or MODE of one expression");
  }

  /** Replaces each select item that is a call of COLS, and has no alias, by its columns. */
  public static void spread(List<SqlNode> items) {
    for (int i = items.size() - 1; i >= 0; i--) {
      SqlNode call = SqlUtil.stripAs(items.get(i));
      if (COLUMNS.marks(call) && !SelectLabels.isAliased(items.get(i))) {
        items.remove(i);
        items.addAll(i, ((SqlCall) call).getOperandList());
      }
    }
  }

  /** Returns the one value of a call of COLS that stands elsewhere, and any other call as it is. */
  public static SqlCall single(SqlCall call) {
    if (!COLUMNS.marks(call)) {
      return call;
    }
    if (call.operandCount() > 1) {
      throw new StatementException(
          call.getParserPosition(),
          "COLS of several expressions must be a whole select item, with the aliases inside");
    }
    return (SqlCall) SqlUtil.stripAs(call.operand(0));
  }
}
