package dev.lockstep.dialect.internal.join;

import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.join.JoinForm.Kind;
import dev.lockstep.dialect.internal.scope.FromClause;
import dev.lockstep.dialect.internal.scope.FromClause.Item;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.scope.FromTable;
import dev.lockstep.dialect.internal.scope.NameResolver;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.jspecify.annotations.Nullable;

/** Spells out what a join leaves implicit: USING, NATURAL, {@code ON (c)} and the time columns. */
public final class JoinConditions {
  private static final int NATURAL_OPERAND = 1;
  private static final int CONDITION_TYPE_OPERAND = 4;
  private static final int CONDITION_OPERAND = 5;

  private final SqlJoin join;
  private final FromClause left;
  private final FromClause right;
  private final SqlParserPos position;

  /** Takes a join whose sides are validated. */
  public JoinConditions(SqlJoin join, FromClause left, FromClause right) {
    this.join = join;
    this.left = left;
    this.right = right;
    this.position = join.getParserPosition();
  }

  /** Refuses an ordinary join without a condition, which only an inner join may have in WHERE. */
  public static void requireConditions(SqlSelect select) {
    requireConditions(select.getFrom(), select.getWhere() != null);
  }

  private static void requireConditions(@Nullable SqlNode from, boolean hasWhere) {
    if (from instanceof SqlJoin join) {
      JoinType type = join.getJoinType();
      boolean mayLack =
          type == JoinType.CROSS
              || type == JoinType.COMMA
              || join.isNatural()
              || (type == JoinType.INNER && hasWhere);
      if (join.getCondition() == null && !mayLack) {
        throw new StatementException(
            join.getParserPosition(),
            type + " JOIN needs ON or USING; for all pairs, write CROSS JOIN");
      }
      requireConditions(join.getLeft(), hasWhere);
      requireConditions(join.getRight(), hasWhere);
    }
  }

  /** Gives the join a plain ON, and returns the names of the columns that it merges. */
  public List<String> makeExplicit() {
    JoinForm form = JoinMarker.formOf(join);
    if (form != null) {
      completeMarker(form);
      return form.using();
    }
    SqlNode condition = join.getCondition();
    JoinType type = join.getJoinType();
    if (type == JoinType.CROSS
        || type == JoinType.COMMA
        || (join.isNatural() && condition != null)) {
      return List.of();
    }
    List<String> using =
        join.isNatural()
            ? commonNames()
            : condition instanceof SqlNodeList names ? SqlIdentifier.simpleNames(names) : List.of();
    join.setOperand(NATURAL_OPERAND, SqlLiteral.createBoolean(false, position));
    join.setOperand(CONDITION_TYPE_OPERAND, JoinConditionType.ON.symbol(position));
    join.setOperand(
        CONDITION_OPERAND,
        condition == null || !using.isEmpty() ? equalities(using) : resolve(condition));
    return using;
  }

  private void completeMarker(JoinForm form) {
    SqlCall marker = marker();
    List<String> using = form.using();
    if (using.isEmpty()) {
      marker.setOperand(JoinMarker.CONDITION, resolve(marker.operand(JoinMarker.CONDITION)));
    } else if (form.kind() == Kind.ASOF && !isGiven(marker.operand(JoinMarker.MATCH_CONDITION))) {
      SqlOperator looksBack =
          form.rightDrives()
              ? SqlStdOperatorTable.LESS_THAN_OR_EQUAL
              : SqlStdOperatorTable.GREATER_THAN_OR_EQUAL;
      int last = using.size() - 1;
      marker.setOperand(JoinMarker.CONDITION, equalities(using.subList(0, last)));
      marker.setOperand(JoinMarker.MATCH_CONDITION, compare(looksBack, using.get(last), position));
    } else {
      marker.setOperand(JoinMarker.CONDITION, equalities(using));
    }
    setTime(JoinMarker.LEFT_TIME, left.time());
    setTime(JoinMarker.RIGHT_TIME, form.kind() == Kind.OFFSETS ? null : right.time());
    if (form.kind() == Kind.OFFSETS && left.time() == null) {
      throw noTimeColumn(form, false);
    }
  }

  static StatementException noTimeColumn(JoinForm form, boolean right) {
    return new StatementException(
        form.position(),
        "The "
            + (right ? "right" : "left")
            + " side of this "
            + form.title()
            + " has no time column; select a TIMESTAMP column in it"
            + (form.kind() == Kind.ASOF ? ", or compare two columns in ON" : ""));
  }

  private void setTime(int operand, @Nullable FromColumn time) {
    if (time != null && !isGiven(marker().operand(operand))) {
      marker().setOperand(operand, time.identifier(position));
    }
  }

  private static boolean isGiven(SqlNode operand) {
    return operand.getParserPosition().getLineNum() > 0;
  }

  private SqlCall marker() {
    return (SqlCall) requireNonNull(join.getCondition());
  }

  private List<String> commonNames() {
    return left.star().stream()
        .map(Item::name)
        .filter(name -> right.star().stream().anyMatch(item -> item.name().equalsIgnoreCase(name)))
        .toList();
  }

  /** Expands the shorthand {@code ON (a, b)}; a lone BOOLEAN of one side stays a condition. */
  private SqlNode resolve(SqlNode condition) {
    List<SqlNode> parts = new ArrayList<>();
    for (SqlNode conjunct : SyntaxTrees.conjuncts(condition)) {
      boolean isList = conjunct.getKind() == SqlKind.ROW;
      for (SqlNode part : isList ? ((SqlCall) conjunct).getOperandList() : List.of(conjunct)) {
        if (part instanceof SqlIdentifier name && name.isSimple() && (isList || isKey(name))) {
          parts.add(
              compare(SqlStdOperatorTable.EQUALS, name.getSimple(), name.getParserPosition()));
        } else {
          parts.add(
              NameResolver.resolve(
                  NameResolver.resolve(part, visible(left, right)), visible(right, left)));
        }
      }
    }
    return NameResolver.pastHiddenTables(and(parts), left, right);
  }

  /** Returns one side without the shared names that the other side makes ambiguous again. */
  private static FromClause visible(FromClause side, FromClause other) {
    return new FromClause(
        side.tables(),
        List.of(),
        side.star(),
        side.shared().stream().filter(item -> other.item(item.name()) == null).toList(),
        side.timelines(),
        side.time());
  }

  private boolean isKey(SqlIdentifier name) {
    FromColumn first = left.column(name);
    FromColumn second = right.column(name);
    FromColumn either = first != null ? first : second;
    return either != null
        && ((first != null && second != null) || !SqlTypeUtil.isBoolean(either.type()));
  }

  private SqlNode equalities(List<String> names) {
    return and(names.stream().map(n -> compare(SqlStdOperatorTable.EQUALS, n, position)).toList());
  }

  private SqlNode compare(SqlOperator operator, String name, SqlParserPos place) {
    Item first = left.item(name);
    Item second = right.item(name);
    if (first == null || second == null) {
      throw new StatementException(
          place,
          "Column '"
              + name
              + "' not found on the "
              + (first == null ? "left" : "right")
              + " side of the join");
    }
    return operator.createCall(
        place, first.expression().apply(place), second.expression().apply(place));
  }

  private SqlNode and(List<SqlNode> parts) {
    return parts.stream()
        .reduce((all, part) -> SqlStdOperatorTable.AND.createCall(position, all, part))
        .orElseGet(() -> SqlLiteral.createBoolean(true, position));
  }

  /** Returns the new row types of the tables whose columns the join computes. */
  public Map<FromTable, RelDataType> retypedTables(RelDataTypeFactory types) {
    JoinForm form = JoinMarker.formOf(join);
    if (form != null && form.kind() == Kind.OFFSETS) {
      RelDataType time = types.createTypeWithNullability(requireNonNull(left.time()).type(), true);
      return Map.of(
          right.tables().get(0),
          types.builder().add("offset", SqlTypeName.BIGINT).add("timestamp", time).build());
    }
    if (form == null || form.kind() != Kind.INTERPOLATE) {
      return Map.of();
    }
    FromClause probe = form.rightDrives() ? left : right;
    FromClause driver = form.rightDrives() ? right : left;
    FromColumn driverTime = driver.time();
    Set<FromColumn> keys = keyColumns(marker(), driver, probe);
    Map<FromTable, RelDataType> retyped = new HashMap<>();
    for (FromTable table : probe.tables()) {
      RelDataTypeFactory.Builder row = types.builder();
      for (FromColumn column : table.columns()) {
        if (SqlTypeUtil.isNumeric(column.type()) && !keys.contains(column)) {
          row.add(column.name(), SqlTypeName.DOUBLE).nullable(true);
        } else if (column.equals(probe.time())
            && driverTime != null
            && driverTime.type().getPrecision() > column.type().getPrecision()) {
          // This column will show the driver's time, so it needs the driver's digits.
          row.add(column.name(), driverTime.type()).nullable(true);
        } else {
          row.add(column.name(), column.type());
        }
      }
      retyped.put(table, row.build());
    }
    return retyped;
  }

  /** Returns the probe's columns that ON equates with something of the driver's. */
  static Set<FromColumn> keyColumns(SqlCall marker, FromClause driver, FromClause probe) {
    Set<FromColumn> keys = new HashSet<>();
    for (SqlNode conjunct : SyntaxTrees.conjuncts(marker.operand(JoinMarker.CONDITION))) {
      if (conjunct.isA(Set.of(SqlKind.EQUALS, SqlKind.IS_NOT_DISTINCT_FROM))) {
        List<SqlNode> sides = ((SqlCall) conjunct).getOperandList();
        for (int i = 0; i < 2; i++) {
          FromColumn key = probe.column(sides.get(i));
          List<SqlIdentifier> others = SyntaxTrees.identifiers(sides.get(1 - i));
          if (key != null
              && !others.isEmpty()
              && others.stream().allMatch(name -> driver.column(name) != null)) {
            keys.add(key);
          }
        }
      }
    }
    return keys;
  }
}
