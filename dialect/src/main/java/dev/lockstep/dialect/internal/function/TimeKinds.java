package dev.lockstep.dialect.internal.function;

import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.rel.internal.TimeSeriesTable;
import dev.lockstep.rel.internal.table.TimeKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeField;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.SqlWith;
import org.apache.calcite.sql.SqlWithItem;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlQualified;
import org.apache.calcite.sql.validate.SqlValidator;
import org.apache.calcite.sql.validate.SqlValidatorNamespace;
import org.apache.calcite.sql.validate.SqlValidatorScope;
import org.apache.calcite.sql.validate.SqlValidatorTable;
import org.jspecify.annotations.Nullable;

/**
 * Tells from a validated expression whether a timestamp is meant as an instant or a clock's
 * reading.
 */
final class TimeKinds {
  /** A recursive query refers to itself, and a chain of unions can double the work at each link. */
  private static final int MOST_STEPS = 2000;

  /** The functions whose results do not have the kind of their operands, by their usual names. */
  private static final Map<String, TimeKind> FIXED =
      Map.ofEntries(
          Map.entry("NOW", TimeKind.ZONED),
          Map.entry("CURRENT_TIMESTAMP", TimeKind.ZONED),
          Map.entry("TODAY", TimeKind.ZONED),
          Map.entry("TO_UTC", TimeKind.ZONED),
          Map.entry("TO_TIMESTAMP", TimeKind.ZONED),
          Map.entry("MAKE_TIMESTAMPTZ", TimeKind.ZONED),
          Map.entry("LOCALTIMESTAMP", TimeKind.WALL_CLOCK),
          Map.entry("TO_TIMEZONE", TimeKind.WALL_CLOCK),
          Map.entry("CONVERT_TIMEZONE", TimeKind.WALL_CLOCK));

  private final SqlValidator validator;
  private int steps;

  TimeKinds(SqlValidator validator) {
    this.validator = validator;
  }

  TimeKind of(SqlNode node, SqlValidatorScope scope) {
    if (++steps > MOST_STEPS) {
      return TimeKind.UNKNOWN;
    }
    if (node instanceof SqlIdentifier name) {
      SqlCall call = validator.makeNullaryCall(name);
      return call == null ? ofColumn(scope.fullyQualify(name)) : of(call, scope);
    }
    if (node instanceof SqlCall call) {
      return call.isA(SqlKind.QUERY) ? TimeKind.UNKNOWN : ofCall(call, scope);
    }
    // A literal with a zone has become a cast, so this is a plain one, or text.
    return node instanceof SqlLiteral && !(node instanceof SqlCharStringLiteral)
        ? TimeKind.WALL_CLOCK
        : TimeKind.UNKNOWN;
  }

  private TimeKind ofCall(SqlCall call, SqlValidatorScope scope) {
    String name = call.getOperator().getName().toUpperCase(Locale.ROOT);
    if (FIXED.containsKey(name)) {
      return FIXED.get(name);
    }
    if (call.isA(Set.of(SqlKind.CAST, SqlKind.SAFE_CAST))
        && call.operand(1) instanceof SqlDataTypeSpec type) {
      TypeCategory from = categoryOf(call.operand(0));
      boolean zoned = type.getTypeName().getSimple().equals(SqlTypeName.TIMESTAMP_TZ.name());
      return zoned || (from != null && from.isNumber()) ? TimeKind.ZONED : TimeKind.WALL_CLOCK;
    }
    if (call.operandCount() == 2
        && (name.equals(ZoneSpellings.AT_TIME_ZONE) || name.equals("TIMEZONE"))) {
      return switch (of(call.operand(name.equals("TIMEZONE") ? 1 : 0), scope)) {
        case WALL_CLOCK -> TimeKind.ZONED;
        case ZONED -> TimeKind.WALL_CLOCK;
        case UNKNOWN -> TimeKind.UNKNOWN;
      };
    }
    if (name.equals("MAKE_TIMESTAMP") && call.operandCount() > 1) {
      return TimeKind.WALL_CLOCK;
    }
    // An aggregate's other operands, and the keys of a window, only choose among the first's
    // values.
    boolean firstAlone =
        call.getOperator().isAggregator()
            || call.getOperator() instanceof MarkerOperator
            || call.getKind() == SqlKind.FILTER;
    List<SqlNode> operands = call.getOperandList();
    return ofOperands(firstAlone && !operands.isEmpty() ? operands.subList(0, 1) : operands, scope)
        .orElse(TimeKind.UNKNOWN);
  }

  /** Returns the kind that the dates and timestamps among some operands have together. */
  private Optional<TimeKind> ofOperands(List<SqlNode> operands, SqlValidatorScope scope) {
    List<TimeKind> kinds = new ArrayList<>();
    for (SqlNode operand : operands) {
      TypeCategory category = operand == null ? null : categoryOf(operand);
      if (operand instanceof SqlNodeList list) {
        ofOperands(list, scope).ifPresent(kinds::add);
      } else if (category == TypeCategory.DATE) {
        kinds.add(TimeKind.WALL_CLOCK);
      } else if (category == TypeCategory.TIMESTAMP) {
        kinds.add(of(operand, scope));
      } else if (category == null
          && (operand instanceof SqlCall || operand instanceof SqlIdentifier)) {
        kinds.add(TimeKind.UNKNOWN);
      }
    }
    return kinds.stream().reduce(TimeKind::and);
  }

  private @Nullable TypeCategory categoryOf(SqlNode node) {
    RelDataType type = validator.getValidatedNodeTypeIfKnown(node);
    return type == null ? null : TypeCategory.of(type);
  }

  private TimeKind ofColumn(SqlQualified column) {
    SqlValidatorNamespace table = column.namespace;
    RelDataTypeField field =
        table == null || column.suffix().size() != 1
            ? null
            : table.getRowType().getField(column.suffix().get(0), true, false);
    return table == null || field == null ? TimeKind.UNKNOWN : ofColumn(table, field.getIndex());
  }

  private TimeKind ofColumn(@Nullable SqlValidatorNamespace namespace, int index) {
    if (namespace == null || ++steps > MOST_STEPS) {
      return TimeKind.UNKNOWN;
    }
    SqlValidatorTable table = namespace.resolve().getTable();
    if (table != null) {
      TimeSeriesTable declared = table.unwrap(TimeSeriesTable.class);
      return declared == null ? TimeKind.UNKNOWN : declared.timeKind(index);
    }
    SqlNode node = namespace.resolve().getNode();
    if (node instanceof SqlSelect select) {
      return of(
          SqlUtil.stripAs(select.getSelectList().get(index)), validator.getSelectScope(select));
    }
    return sources(node).stream()
        .map(
            source ->
                source.getKind() == SqlKind.ROW
                    ? of(((SqlCall) source).operand(index), validator.getEmptyScope())
                    : ofColumn(validator.getNamespace(source), index))
        .reduce(TimeKind::and)
        .orElse(TimeKind.UNKNOWN);
  }

  /** Returns the queries or rows from which a table in FROM takes its columns in order. */
  private static List<SqlNode> sources(@Nullable SqlNode node) {
    if (node instanceof SqlWith with) {
      return List.of(with.body);
    }
    if (node instanceof SqlWithItem item) {
      return List.of(item.query);
    }
    if (node instanceof SqlCall call && call.getKind() == SqlKind.AS) {
      return call.getOperandList().subList(0, 1);
    }
    return node instanceof SqlCall call
            && (call.isA(SqlKind.SET_QUERY) || call.getKind() == SqlKind.VALUES)
        ? call.getOperandList()
        : List.of();
  }
}
