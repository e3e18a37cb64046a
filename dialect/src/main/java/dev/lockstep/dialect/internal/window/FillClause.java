package dev.lockstep.dialect.internal.window;

import com.google.common.collect.Iterables;
import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.scope.FromColumn;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.LogicalFill.Method;
import dev.lockstep.rel.LogicalFill.Option;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.AggregateDefinition;
import dev.lockstep.rel.internal.function.BoundAggregate;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.time.temporal.TemporalAmount;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlDynamicParam;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlCase;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.util.Util;
import org.jspecify.annotations.Nullable;

/** Reads FILL, and marks each part of the query's output that it fills. */
final class FillClause {
  private static final String MODES =
      "NONE, NULL, NULL_F, PREV, NEXT, NEAR, LINEAR, or VALUE or VALUE_F and then the values";

  private final SeriesQuery query;
  private final FromColumn time;
  private final GroupingMarker.Builder shape;
  private final List<SqlNode> operands;
  private final SqlParserPos position;

  /** How one part is filled. */
  private record Fill(Method method, @Nullable SqlNode value, @Nullable TemporalAmount reach) {
    static final Fill NULL = new Fill(Method.NULL, null, null);

    static Fill of(SqlNode value) {
      boolean parameter = value instanceof SqlDynamicParam;
      return SqlUtil.isNullLiteral(value, false)
          ? NULL
          : new Fill(
              Method.VALUE,
              parameter ? ClauseConstants.cast(value, SqlTypeName.VARCHAR) : value,
              null);
    }
  }

  FillClause(SeriesQuery query, FromColumn time, GroupingMarker.Builder shape) {
    this.query = query;
    this.time = time;
    this.shape = shape;
    this.operands = query.clauses().operands(SeriesClause.FILL);
    this.position = query.clauses().position(SeriesClause.FILL);
  }

  /** Applies the FILL that follows a given clause. */
  void apply(SeriesClause owner) {
    boolean none = operands.size() == 1 && ClauseConstants.wordOf(operands.get(0)).equals("NONE");
    if (none && owner != SeriesClause.RANGE) {
      return;
    }
    if (shape.keepsRows() && !mode().startsWith("NULL") && !startsWithValueWord()) {
      throw new StatementException(position, "Beside plain columns, FILL takes only NULL or VALUE");
    }
    List<SqlNode> parts = new ArrayList<>();
    boolean fillsAggregates =
        owner == SeriesClause.SAMPLE_BY && query.has(Dialect.Switch.SAMPLES_FOLLOW_QUESTDB);
    Predicate<SqlNode> isPart =
        owner == SeriesClause.RANGE
            ? FillClause::isInterp
            : fillsAggregates
                ? node -> node instanceof SqlCall call && aggregatesRows(call)
                : this::hasValues;
    SyntaxTrees.rewriteItems(query.select(), item -> collect(item, isPart, parts));
    boolean surrounds = query.clauses().has(SeriesClause.SURROUND);
    List<Fill> fills =
        surrounds
            ? withinReach(parts)
            : owner == SeriesClause.SAMPLE_BY && !startsWithValueWord()
                ? (fillsAggregates ? eachAggregateItsOwn(parts) : eachItsOwn(parts))
                : allAlike(parts, none);
    mark(parts, fills, isPart);

    Set<Option> options =
        owner == SeriesClause.RANGE
            ? EnumSet.of(Option.ROWS_LIE_ANYWHERE)
            : EnumSet.noneOf(Option.class);
    switch (owner) {
      case RANGE ->
          options.addAll(
              none
                  ? Set.of(Option.EXACT_ONLY)
                  : needs(surrounds ? Method.VALUE : fills.get(0).method()));
      case EXTERNAL_WINDOW -> {}
      case SAMPLE_BY -> {
        options.addAll(List.of(Option.IN_TIME_ORDER, Option.FORCED));
        if (fillsAggregates && !query.keys().isEmpty()) {
          options.add(Option.EXTRAPOLATES);
        }
        setRange(query.clauses().has(SeriesClause.FROM), query.clauses().has(SeriesClause.TO));
      }
      default -> {
        options.add(Option.NULL_IS_A_GAP);
        if (mode().endsWith("_F")) {
          options.add(Option.FORCED);
        }
        TimeBounds.Range range = TimeBounds.orOfSubquery(query, time);
        if (range == null) {
          throw new StatementException(
              position,
              "FILL needs a time range; add WHERE " + time.name() + " BETWEEN first AND last");
        }
        shape.operand(GroupingMarker.Role.FIRST, range.first());
        shape.operand(GroupingMarker.Role.LAST, range.last());
      }
    }
    shape.fill(options);
  }

  /** Returns what a point of INTERP needs in order to be output. */
  private static Set<Option> needs(Method method) {
    return switch (method) {
      case NULL, VALUE -> Set.of(Option.FORCED);
      case PREV, PREV_NOT_NULL -> Set.of(Option.NEEDS_EARLIER);
      case NEXT -> Set.of(Option.NEEDS_LATER);
      case LINEAR -> Set.of(Option.NEEDS_EARLIER, Option.NEEDS_LATER);
      case NEAR -> Set.of();
    };
  }

  private void setRange(boolean fromWhere, boolean toWhere) {
    shape.operand(GroupingMarker.Role.FIRST, fromWhere ? TimeBounds.first(query, time) : null);
    shape.operand(GroupingMarker.Role.LAST, toWhere ? TimeBounds.last(query, time) : null);
  }

  private static SqlNode collect(SqlNode item, Predicate<SqlNode> isPart, List<SqlNode> parts) {
    return SyntaxTrees.rewrite(
        item,
        node -> {
          if (!isPart.test(node)) {
            return null;
          }
          parts.add(node);
          return node;
        });
  }

  private static boolean isInterp(SqlNode node) {
    return node instanceof SqlCall call
        && BoundAggregate.functionOf(call.getOperator()) == SeriesDefinitions.INTERP;
  }

  /** Returns whether an expression is computed from the rows of its own window. */
  private boolean hasValues(SqlNode node) {
    return SeriesQuery.isValue(node)
        && SqlUtil.containsCall(node, this::aggregatesRows)
        && query.validator().hasAggregate(node);
  }

  private boolean aggregatesRows(SqlCall call) {
    return query.validator().isAggregateCall(call)
        && !PseudoColumns.describesWindow(call.getOperator());
  }

  private String mode() {
    return ClauseConstants.wordOf(operands.get(0));
  }

  private boolean startsWithValueWord() {
    return mode().equals("VALUE") || mode().equals("VALUE_F");
  }

  private static @Nullable Fill named(String word) {
    return switch (word) {
      case "NULL", "NULL_F" -> Fill.NULL;
      case "PREV", "NEXT", "NEAR", "LINEAR" -> new Fill(Method.valueOf(word), null, null);
      default -> null;
    };
  }

  private List<Fill> allAlike(List<SqlNode> parts, boolean none) {
    if (startsWithValueWord()) {
      return values(parts);
    }
    Fill fill = none ? Fill.NULL : named(mode());
    if (fill == null || operands.size() > 1) {
      throw new StatementException(position, "FILL takes one of " + MODES);
    }
    return Collections.nCopies(parts.size(), fill);
  }

  /** Reads SURROUND. {@code _irowts_origin} takes none of its values. */
  private List<Fill> withinReach(List<SqlNode> parts) {
    if (operands.size() > 1 || !List.of("PREV", "NEXT", "NEAR").contains(mode())) {
      throw new StatementException(
          query.clauses().position(SeriesClause.SURROUND),
          "SURROUND follows FILL(PREV), FILL(NEXT) or FILL(NEAR)");
    }
    List<SqlNode> values = Util.skip(query.clauses().operands(SeriesClause.SURROUND));
    Predicate<SqlNode> takesValue =
        part -> !isInterp(part) || AggregateDefinition.calledBy(part) == null;
    if (!values.isEmpty()) {
      checkCount(values.size(), (int) parts.stream().filter(takesValue).count());
    }
    Iterator<SqlNode> next = values.iterator();
    List<Fill> fills = new ArrayList<>();
    for (SqlNode part : parts) {
      SqlNode value =
          next.hasNext() && takesValue.test(part) ? constant(next.next()).value() : null;
      fills.add(new Fill(Method.valueOf(mode()), value, reach()));
    }
    return fills;
  }

  private @Nullable TemporalAmount reach() {
    SqlNode distance = query.clauses().operand(SeriesClause.SURROUND, 0);
    return distance == null
        ? null
        : ClauseConstants.length(
                distance, "The distance of SURROUND", time.type(), query.validator().language())
            .toTemporal();
  }

  private List<Fill> values(List<SqlNode> parts) {
    checkCount(operands.size() - 1, parts.size());
    return operands.stream().skip(1).map(this::constant).toList();
  }

  private List<Fill> eachItsOwn(List<SqlNode> parts) {
    List<Fill> fills = new ArrayList<>();
    for (SqlNode operand : operands) {
      if (operand.getKind() == SqlKind.PREV) {
        throw new StatementException(
            operand.getParserPosition(), "FILL(PREV(column)) is not supported; write FILL(PREV)");
      }
      Fill fill = named(ClauseConstants.wordOf(operand));
      fills.add(fill == null ? constant(operand) : fill);
    }
    if (fills.size() == 1) {
      return Collections.nCopies(parts.size(), fills.get(0));
    }
    checkCount(fills.size(), parts.size());
    return fills;
  }

  /** An aggregate within an expression shares the fill of an earlier one like it. */
  private List<Fill> eachAggregateItsOwn(List<SqlNode> parts) {
    List<SqlNode> counted = new ArrayList<>();
    List<Integer> places = new ArrayList<>();
    for (SqlNode part : parts) {
      boolean isItem =
          query.select().getSelectList().stream().anyMatch(item -> SqlUtil.stripAs(item) == part);
      int place = isItem ? -1 : Iterables.indexOf(counted, other -> query.same(other, part));
      places.add(place < 0 ? counted.size() : place);
      if (place < 0) {
        counted.add(part);
      }
    }
    return places.stream().map(eachItsOwn(counted)::get).toList();
  }

  private void checkCount(int given, int needed) {
    if (given != needed) {
      throw new StatementException(
          position,
          "FILL needs one value for each select item that it fills: " + needed + ", not " + given);
    }
  }

  private Fill constant(SqlNode value) {
    if (query.readsColumns(value) || ClauseConstants.wordOf(value).equals("NONE")) {
      throw new StatementException(value.getParserPosition(), "A value of FILL must be a constant");
    }
    return Fill.of(query.overRows(value, "FILL"));
  }

  private SqlNode marked(SqlNode part, Fill fill) {
    SqlParserPos place = part.getParserPosition();
    SqlNode value = fill.value() == null ? null : SyntaxTrees.copyCalls(fill.value());
    if (!shape.keepsRows()) {
      return new FillMarker(fill.method(), fill.reach())
          .createCall(place, value == null ? List.of(part) : List.of(part, value));
    }
    SqlNode filler = value == null ? SqlLiteral.createNull(place) : value;
    return new SqlCase(
        place,
        null,
        SqlNodeList.of(PseudoColumns.call(SeriesDefinitions.IS_FILLED, time, place)),
        SqlNodeList.of(ClauseConstants.cast(filler, query.typeOf(part))),
        part);
  }

  /** Beyond the select list, a part that is not selected too has no value to fill in. */
  private void mark(List<SqlNode> parts, List<Fill> fills, Predicate<SqlNode> isPart) {
    Iterator<Fill> next = fills.iterator();
    SyntaxTrees.rewriteItems(
        query.select(),
        item ->
            SyntaxTrees.rewrite(
                item, node -> isPart.test(node) ? marked(node, next.next()) : null));
    boolean alike = fills.stream().map(Fill::method).distinct().count() <= 1;
    Fill usual = alike ? named(mode()) : null;
    Fill other = usual == null ? Fill.NULL : new Fill(usual.method(), null, reach());
    query.rewriteAfterItems(
        node -> {
          for (int i = 0; i < parts.size(); i++) {
            if (query.same(parts.get(i), node)) {
              return marked(node, fills.get(i));
            }
          }
          return node instanceof SqlCall call && aggregatesRows(call) ? marked(node, other) : null;
        });
  }
}
