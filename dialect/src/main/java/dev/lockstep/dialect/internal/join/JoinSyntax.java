package dev.lockstep.dialect.internal.join;

import static dev.lockstep.dialect.internal.Dialect.Switch.ASOF_KEEPS_TIES;
import static dev.lockstep.dialect.internal.Dialect.Switch.SEMI_JOINS_NEED_A_SIDE;
import static java.util.Objects.requireNonNull;

import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.MarkerOperator;
import dev.lockstep.dialect.internal.join.JoinForm.Keep;
import dev.lockstep.dialect.internal.join.JoinForm.Kind;
import dev.lockstep.dialect.internal.join.JoinForm.Side;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.DurationLiteral.Unit;
import dev.lockstep.rel.internal.StatementException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.ReturnTypes;
import org.jspecify.annotations.Nullable;

/** Collects the clauses of one of our joins for the parser, and checks that they fit together. */
public final class JoinSyntax {
  /** A bound of RANGE: an amount, and a sign times the unit's nanoseconds. */
  static final MarkerOperator BOUND = new MarkerOperator("$BOUND", ReturnTypes.BIGINT);

  /** A bound of RANGE that has no unit: an amount, and a sign. */
  static final MarkerOperator BARE_BOUND = new MarkerOperator("$BARE_BOUND", ReturnTypes.BIGINT);

  /** A bound of RANGE that is a time. */
  static final MarkerOperator TIME_BOUND = new MarkerOperator("$TIME_BOUND", ReturnTypes.BIGINT);

  private static final int MAX_LIMIT = 1024;
  private static final int MAX_OFFSETS = 10_000;
  private static final Set<Kind> SEARCHES = EnumSet.of(Kind.ASOF, Kind.LT, Kind.NEAREST);

  private final Language language;
  private final SqlNode[] operands = new SqlNode[JoinMarker.END + 1];
  private SqlParserPos position = SqlParserPos.ZERO;
  private Kind kind = Kind.ASOF;
  private Side side = Side.NONE;
  private @Nullable Keep keep;
  private boolean hidesProbe;
  private boolean hasCondition;
  private boolean hasWindow;
  private @Nullable DurationLiteral tolerance;
  private int limit = -1;
  private boolean withTies;
  private boolean ignoreNulls;
  private boolean prevailing;
  private List<String> using = List.of();
  private final List<Long> offsets = new ArrayList<>();
  private @Nullable SqlIdentifier horizonAlias;

  public JoinSyntax(Language language) {
    this.language = language;
    Arrays.setAll(operands, i -> SqlLiteral.createBoolean(true, SqlParserPos.ZERO));
  }

  public void at(SqlParserPos position) {
    this.position = position;
  }

  public void kind(Kind kind) {
    this.kind = kind;
  }

  public void side(Side side) {
    this.side = side;
  }

  public void keep(Keep keep) {
    this.keep = keep;
  }

  public void hideProbe() {
    hidesProbe = true;
  }

  public void on(SqlNode condition) {
    operands[JoinMarker.CONDITION] = condition;
    hasCondition = true;
  }

  public void using(SqlNodeList columns) {
    using = SqlIdentifier.simpleNames(columns);
    hasCondition = true;
  }

  public void matchCondition(SqlNode condition) {
    require(kind == Kind.ASOF, condition, "MATCH_CONDITION belongs to ASOF JOIN");
    operands[JoinMarker.MATCH_CONDITION] = condition;
  }

  public void times(SqlNode left, SqlNode right) {
    require(kind == Kind.WINDOW, left, "WINDOW_TIME belongs to WINDOW JOIN");
    operands[JoinMarker.LEFT_TIME] = left;
    operands[JoinMarker.RIGHT_TIME] = right;
  }

  public void windowOffset(DurationLiteral start, DurationLiteral end) {
    require(kind == Kind.WINDOW, start, "WINDOW_OFFSET belongs to WINDOW JOIN");
    require(side != Side.NONE, start, "With WINDOW_OFFSET, write LEFT or RIGHT before WINDOW JOIN");
    boolean swapped = fixed(start) > fixed(end);
    operands[JoinMarker.START] = swapped ? end : start;
    operands[JoinMarker.END] = swapped ? start : end;
    hasWindow = true;
  }

  public void range(SqlNode start, SqlNode end) {
    require(kind == Kind.WINDOW, start, "RANGE BETWEEN belongs to WINDOW JOIN");
    require(side != Side.RIGHT, start, "RIGHT WINDOW JOIN takes WINDOW_OFFSET, not RANGE BETWEEN");
    kind = Kind.RANGE;
    operands[JoinMarker.START] = start;
    operands[JoinMarker.END] = end;
    hasWindow = true;
    prevailing = true;
  }

  public static boolean isPrevailing(String word) {
    return word.equalsIgnoreCase("PREVAILING");
  }

  public void excludePrevailing() {
    prevailing = false;
  }

  public static DurationLiteral zero(SqlParserPos position) {
    return new DurationLiteral(0, Unit.SECOND, position);
  }

  /** Returns {@code amount [unit] PRECEDING}, with a sign of -1, or FOLLOWING, with 1. */
  public static SqlNode bound(SqlNode amount, @Nullable String unitName, int sign) {
    SqlParserPos position = amount.getParserPosition();
    if (unitName == null) {
      return BARE_BOUND.createCall(position, amount, number(sign));
    }
    Unit unit = DurationLiteral.unitNamed(unitName);
    if (unit == null || unit.isCalendar()) {
      throw new StatementException(
          position, "\"" + unitName + "\" is no unit of a window; use nanoseconds up to weeks");
    }
    return BOUND.createCall(position, amount, number(sign * unit.size()));
  }

  public static boolean isDirection(String word) {
    return word.equalsIgnoreCase("PRECEDING") || word.equalsIgnoreCase("FOLLOWING");
  }

  public static SqlNode timeBound(SqlNode time) {
    return TIME_BOUND.createCall(time.getParserPosition(), time);
  }

  public void horizonRange(DurationLiteral first, DurationLiteral last, DurationLiteral step) {
    require(fixed(step) > 0, step, "STEP must be positive");
    require(
        fixed(first) <= fixed(last), first, "The range of a HORIZON JOIN ends before it starts");
    long steps = Long.divideUnsigned(last.amount() - first.amount(), step.amount());
    require(
        steps >= 0 && steps < MAX_OFFSETS,
        step,
        "A HORIZON JOIN takes at most " + MAX_OFFSETS + " offsets; use a larger STEP");
    for (long i = 0; i <= steps; i++) {
      offsets.add(first.amount() + i * step.amount());
    }
  }

  public void horizonList(List<DurationLiteral> list) {
    for (DurationLiteral offset : list) {
      require(
          offsets.isEmpty() || fixed(offset) > offsets.get(offsets.size() - 1),
          offset,
          "The offsets of a HORIZON JOIN must increase");
      offsets.add(fixed(offset));
    }
  }

  public void horizonAlias(SqlIdentifier alias) {
    require(kind == Kind.HORIZON, alias, "A list or range of offsets belongs to HORIZON JOIN");
    horizonAlias = alias;
  }

  public void tolerance(DurationLiteral duration) {
    require(
        SEARCHES.contains(kind) || kind == Kind.INTERPOLATE || kind == Kind.HORIZON,
        duration,
        "TOLERANCE belongs to ASOF, LT, NEAREST, INTERPOLATE and HORIZON joins");
    require(tolerance == null, duration, "TOLERANCE is given twice");
    require(duration.amount() >= 0, duration, "TOLERANCE cannot be negative");
    tolerance = duration;
  }

  public void limit(SqlNode count) {
    require(
        SEARCHES.contains(kind) || hasWindow,
        count,
        "JLIMIT belongs to ASOF, LT, NEAREST and WINDOW joins");
    BigDecimal value = count instanceof SqlLiteral literal ? literal.bigDecimalValue() : null;
    if (value == null
        || value.scale() > 0
        || value.signum() < 0
        || value.compareTo(BigDecimal.valueOf(MAX_LIMIT)) > 0) {
      throw new StatementException(
          count.getParserPosition(), "JLIMIT must be a whole number from 0 to " + MAX_LIMIT);
    }
    limit = value.intValue();
  }

  public void withTies() {
    require(SEARCHES.contains(kind) || limit >= 0, position, "WITH TIES needs a JLIMIT here");
    withTies = true;
  }

  public void ignoreNulls(SqlParserPos place) {
    require(SEARCHES.contains(kind), place, "IGNORE NULLS belongs to ASOF, LT and NEAREST joins");
    require(
        (limit < 0 || limit == 1) && !withTies,
        place,
        "IGNORE NULLS gives one match, so it cannot go with JLIMIT or WITH TIES");
    ignoreNulls = true;
  }

  /** Returns the finished join. */
  public SqlNode build(SqlNode left, SqlNode right) {
    require(
        kind != Kind.WINDOW || hasWindow,
        position,
        "WINDOW JOIN needs WINDOW_OFFSET(start, end) or RANGE BETWEEN start AND end");
    require(
        kind != Kind.HORIZON || horizonAlias != null,
        position,
        "HORIZON JOIN needs RANGE FROM x TO y STEP z AS name, or LIST (x, ...) AS name");
    require(
        !SqlUtil.stripAs(right).isA(Set.of(SqlKind.LATERAL, SqlKind.UNNEST)),
        right,
        "This join cannot have a LATERAL or UNNEST side; relate the sides in ON instead");
    if (kind == Kind.SEMI || kind == Kind.ANTI) {
      require(hasCondition, position, kind + " JOIN needs ON or USING");
      hidesProbe = side == Side.NONE;
      require(
          !hidesProbe || !language.has(SEMI_JOINS_NEED_A_SIDE),
          position,
          "In this dialect " + kind + " JOIN needs LEFT or RIGHT before it");
    }
    if (kind == Kind.ASOF && limit < 0 && !ignoreNulls && language.has(ASOF_KEEPS_TIES)) {
      withTies = true;
    }
    SqlNode driver = kind == Kind.HORIZON ? withOffsets(left) : left;
    return join(driver, right, form(kind, keep == null ? defaultKeep() : keep), operands);
  }

  private @Nullable Keep defaultKeep() {
    return switch (kind) {
      case ASOF -> side != Side.NONE ? Keep.DRIVER : null;
      case NEAREST, INTERPOLATE -> side != Side.NONE ? Keep.DRIVER : Keep.MATCHED;
      case LT, WINDOW, RANGE, HORIZON -> Keep.DRIVER;
      case SPLICE -> Keep.BOTH;
      case SEMI, OFFSETS -> Keep.MATCHED;
      case ANTI -> Keep.UNMATCHED;
    };
  }

  /** Joins a table that only lends its name and columns; lowering supplies the real offsets. */
  private SqlNode withOffsets(SqlNode left) {
    SqlNode row = SqlStdOperatorTable.ROW.createCall(position, number(0), number(0));
    SqlNode table =
        SqlStdOperatorTable.AS.createCall(
            position,
            SqlStdOperatorTable.VALUES.createCall(position, row),
            requireNonNull(horizonAlias),
            new SqlIdentifier("offset", position),
            new SqlIdentifier("timestamp", position));
    return join(left, table, form(Kind.OFFSETS, Keep.MATCHED), new JoinSyntax(language).operands);
  }

  private JoinForm form(Kind name, @Nullable Keep kept) {
    return new JoinForm(
        name,
        side,
        kept,
        hidesProbe,
        tolerance,
        limit,
        withTies,
        ignoreNulls,
        prevailing,
        name == Kind.OFFSETS ? List.of() : using,
        List.copyOf(offsets),
        position);
  }

  private SqlNode join(SqlNode left, SqlNode right, JoinForm form, SqlNode[] clauses) {
    JoinType outer = form.rightDrives() ? JoinType.RIGHT : JoinType.LEFT;
    JoinType padding =
        form.keep() == null
            ? outer
            : switch (form.keep()) {
              case MATCHED -> JoinType.INNER;
              case DRIVER, UNMATCHED -> outer;
              case PROBE -> JoinType.RIGHT;
              case BOTH -> JoinType.FULL;
            };
    return new SqlJoin(
        position,
        left,
        SqlLiteral.createBoolean(false, position),
        padding.symbol(position),
        right,
        JoinConditionType.ON.symbol(position),
        new JoinMarker(form).createCall(position, clauses));
  }

  private static SqlNode number(long value) {
    return SqlLiteral.createExactNumeric(Long.toString(value), SqlParserPos.ZERO);
  }

  private static long fixed(DurationLiteral duration) {
    require(
        !duration.unit().isCalendar(),
        duration,
        "Months and years have no fixed length; give this offset in days or weeks");
    return duration.amount();
  }

  private static void require(boolean condition, SqlNode place, String message) {
    require(condition, place.getParserPosition(), message);
  }

  private static void require(boolean condition, SqlParserPos place, String message) {
    if (!condition) {
      throw new StatementException(place, message);
    }
  }
}
