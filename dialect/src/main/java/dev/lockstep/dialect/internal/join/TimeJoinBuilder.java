package dev.lockstep.dialect.internal.join;

import static dev.lockstep.dialect.internal.Dialect.Switch.NULL_KEYS_MATCH_IN_TIME_JOINS;
import static dev.lockstep.dialect.internal.Dialect.Switch.TIME_EQUALITY_IS_IGNORED;

import com.google.common.primitives.Ints;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.join.JoinForm.Keep;
import dev.lockstep.dialect.internal.join.JoinForm.Kind;
import dev.lockstep.dialect.internal.join.JoinForm.Side;
import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.engine.internal.join.JoinSpec.Key;
import dev.lockstep.engine.internal.join.Pick;
import dev.lockstep.engine.internal.join.TimeWindow;
import dev.lockstep.engine.internal.join.TimeWindow.Bound;
import dev.lockstep.rel.LogicalTimeJoin;
import dev.lockstep.rel.TimeMatch;
import dev.lockstep.rel.internal.Plans;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.node.MatchShape;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.IntUnaryOperator;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.rex.RexBuilder;
import org.apache.calcite.rex.RexCall;
import org.apache.calcite.rex.RexInputRef;
import org.apache.calcite.rex.RexNode;
import org.apache.calcite.rex.RexUtil;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.type.SqlTypeUtil;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/** Turns one join, in whichever system's form, into a {@link LogicalTimeJoin}. */
final class TimeJoinBuilder {
  private final PendingJoin join;
  private final JoinForm form;
  private final Language language;
  private final RexBuilder rexBuilder;
  private final JoinSide driver;
  private final JoinSide probe;
  private final RexNode driverTimeline;
  private final RexNode probeTimeline;

  /** The parts of ON that have not found their place yet. */
  private final List<RexNode> conjuncts = new ArrayList<>();

  private final List<Key> keys = new ArrayList<>();
  private Keep keep;
  private Pick.Kind pick = Pick.Kind.EARLIEST;
  private int driverTime = -1;
  private int probeTime = -1;
  private @Nullable Bound low;
  private @Nullable Bound high;

  TimeJoinBuilder(PendingJoin join, Language language) {
    this.join = join;
    this.form = join.form();
    this.language = language;
    this.rexBuilder = join.getCluster().getRexBuilder();
    JoinSide left = new JoinSide(join.getLeft(), 0);
    JoinSide right = new JoinSide(join.getRight(), join.getLeft().getRowType().getFieldCount());
    boolean swapped = form.rightDrives();
    this.driver = swapped ? right : left;
    this.probe = swapped ? left : right;
    this.driverTimeline = join.clause(swapped ? JoinMarker.RIGHT_TIME : JoinMarker.LEFT_TIME);
    this.probeTimeline = join.clause(swapped ? JoinMarker.LEFT_TIME : JoinMarker.RIGHT_TIME);
    this.keep = form.keep() == null ? Keep.DRIVER : form.keep();
    for (RexNode conjunct : RelOptUtil.conjunctions(join.clause(JoinMarker.CONDITION))) {
      conjuncts.add(
          conjunct instanceof RexCall call
              ? RelOptUtil.collapseExpandedIsNotDistinctFromExpr(call, rexBuilder)
              : conjunct);
    }
  }

  /** Returns a plan with the pending join's columns, and then the driver row's number if wanted. */
  RelNode build(boolean numbered) {
    chooseTimes();
    placeConjuncts();
    if (form.limit() == 0) {
      driver.filter(rexBuilder.makeLiteral(false));
    }
    int defaultLimit = form.isWindow() ? Pick.NO_LIMIT : 1;
    int limit = form.limit() > 0 ? form.limit() : defaultLimit;
    MatchShape shape =
        new MatchShape(
            new Pick(pick, limit, form.withTies(), form.ignoreNulls()), null, probeTime, keys);
    if (driverTime >= 0) {
      TimeWindow.Time own = new TimeWindow.Time(driverTime, null);
      TimeWindow.Time other = new TimeWindow.Time(probeTime, null);
      shape = shape.withWindow(new TimeWindow(own, other, low, high, language.zone()));
    }

    List<RexNode> residual = new ArrayList<>();
    List<Integer> driverTests = new ArrayList<>();
    for (RexNode conjunct : conjuncts) {
      if (RexUtil.SubQueryFinder.find(conjunct) == null) {
        residual.add(conjunct);
      } else if (driver.canCompute(conjunct)) {
        driverTests.add(driver.column(conjunct));
      } else {
        throw error("A subquery in the ON of a " + form.title() + " can test only one side");
      }
    }
    RelNode driverPlan = driver.build();
    RelNode probePlan = probe.build();
    int driverWidth = driverPlan.getRowType().getFieldCount();
    IntUnaryOperator place = i -> driver.has(i) ? driver.place(i) : driverWidth + probe.place(i);
    RelDataType pair =
        SqlValidatorUtil.createJoinType(
            rexBuilder.getTypeFactory(),
            driverPlan.getRowType(),
            probePlan.getRowType(),
            null,
            List.of());
    residual.replaceAll(conjunct -> JoinLowering.renumber(conjunct, place, pair));
    driverTests.forEach(column -> residual.add(RexInputRef.of(column, pair)));
    RelNode joined =
        LogicalTimeJoin.create(
            driverPlan,
            probePlan,
            joinType(),
            TimeMatch.of(shape),
            RexUtil.composeConjunction(rexBuilder, residual),
            numbered);
    return restoreColumns(joined, place, numbered);
  }

  private RelNode restoreColumns(RelNode joined, IntUnaryOperator place, boolean numbered) {
    RelDataTypeFactory.Builder row =
        rexBuilder.getTypeFactory().builder().addAll(join.getRowType().getFieldList());
    List<RexNode> columns = new ArrayList<>();
    for (int i = 0; i < join.getRowType().getFieldCount(); i++) {
      columns.add(rexBuilder.makeInputRef(joined, place.applyAsInt(i)));
    }
    if (numbered) {
      RexNode number = rexBuilder.makeInputRef(joined, joined.getRowType().getFieldCount() - 1);
      columns.add(number);
      row.add("$row", number.getType()).uniquify();
    }
    return Plans.project(joined, columns, row.build());
  }

  private JoinRelType joinType() {
    return switch (keep) {
      case MATCHED -> JoinRelType.INNER;
      case DRIVER -> JoinRelType.LEFT;
      case PROBE -> JoinRelType.RIGHT;
      case BOTH -> JoinRelType.FULL;
      case UNMATCHED -> JoinRelType.ANTI;
    };
  }

  private void chooseTimes() {
    if (language.has(TIME_EQUALITY_IS_IGNORED)
        && (form.keep() == null || form.kind() == Kind.LT || form.kind() == Kind.SPLICE)) {
      conjuncts.removeIf(this::equatesTimes);
    }
    switch (form.kind()) {
      case ASOF -> chooseAsof();
      case LT -> search(timeline(false), SqlKind.GREATER_THAN, timeline(true));
      case HORIZON -> search(timeline(false), SqlKind.GREATER_THAN_OR_EQUAL, timeline(true));
      case NEAREST -> around(Pick.Kind.NEAREST);
      case INTERPOLATE -> around(Pick.Kind.INTERPOLATE);
      case SPLICE -> around(Pick.Kind.SPLICE);
      case WINDOW, RANGE -> chooseWindow();
      case SEMI, ANTI -> {
        boolean picksEarliest = form.kind() == Kind.SEMI && form.side() != Side.NONE;
        probeTime = picksEarliest && probe.owns(probeTimeline) ? probe.column(probeTimeline) : -1;
      }
      case OFFSETS -> throw new IllegalStateException("offsets are no join");
    }
  }

  private boolean equatesTimes(RexNode conjunct) {
    SideComparison comparison = SideComparison.of(conjunct, driver, probe);
    return comparison != null
        && comparison.isEquality()
        && comparison.isPlain(driverTimeline, probeTimeline)
        && !comparison.truncatesBoth();
  }

  private void chooseAsof() {
    PrimaryCondition finder =
        new PrimaryCondition(form, driver, probe, driverTimeline, probeTimeline);
    RexNode given = join.clause(JoinMarker.MATCH_CONDITION);
    SideComparison primary = given.isAlwaysTrue() ? finder.among(conjuncts) : finder.given(given);
    if (primary == null) {
      search(timeline(false), SqlKind.GREATER_THAN_OR_EQUAL, timeline(true));
      return;
    }
    conjuncts.remove(primary.source());
    keep = form.keep() == null ? Keep.MATCHED : keep;
    search(primary.driver(), primary.operator(), primary.probe());
  }

  private void search(RexNode driverValue, SqlKind operator, RexNode probeValue) {
    setTimes(driverValue, probeValue);
    boolean strict = operator == SqlKind.GREATER_THAN || operator == SqlKind.LESS_THAN;
    Bound here = strict ? Bound.DRIVER_TIME.exclusive() : Bound.DRIVER_TIME;
    switch (operator) {
      case GREATER_THAN, GREATER_THAN_OR_EQUAL -> {
        pick = Pick.Kind.LATEST;
        low = tolerance(-1);
        high = here;
      }
      case LESS_THAN, LESS_THAN_OR_EQUAL -> {
        low = here;
        high = tolerance(1);
      }
      default -> {
        low = here;
        high = here;
      }
    }
  }

  private void around(Pick.Kind rule) {
    setTimes(timeline(false), timeline(true));
    pick = rule;
    low = tolerance(-1);
    high = tolerance(1);
  }

  private void chooseWindow() {
    RexNode firstTime = WindowBounds.timeOf(join.clause(JoinMarker.START));
    // In the order of the windows' starts, the probe's earlier rows can be forgotten.
    boolean byStart =
        firstTime != null
            && WindowBounds.timeOf(join.clause(JoinMarker.END)) != null
            && SideComparison.isTimestamp(firstTime)
            && driver.owns(firstTime);
    RexNode driverValue = byStart ? Objects.requireNonNull(firstTime) : timeline(false);
    RexNode probeValue = timeline(true);
    setTimes(driverValue, probeValue);
    WindowBounds bounds = new WindowBounds(form, driver, driverValue, probeValue, rexBuilder);
    Bound start = bounds.read(join.clause(JoinMarker.START));
    Bound end = bounds.read(join.clause(JoinMarker.END));
    if (start.ascends() && end.ascends() && start.amount() > end.amount()) {
      throw error("This window ends before it starts; swap its bounds");
    }
    low = start;
    high =
        byStart && form.prevailing() ? bounds.unlessBeforeStart(join.clause(JoinMarker.END)) : end;
    pick = form.prevailing() ? Pick.Kind.PREVAILING : Pick.Kind.EARLIEST;
  }

  private RexNode timeline(boolean ofProbe) {
    RexNode time = ofProbe ? probeTimeline : driverTimeline;
    if (time.isAlwaysTrue()) {
      throw JoinConditions.noTimeColumn(form, ofProbe != form.rightDrives());
    }
    if (!SideComparison.isTimestamp(time) || !(ofProbe ? probe : driver).owns(time)) {
      throw error("WINDOW_TIME takes a timestamp of the left side, then one of the right side");
    }
    return time;
  }

  private void setTimes(RexNode driverValue, RexNode probeValue) {
    if (SideComparison.isTimestamp(driverValue) && SideComparison.isTimestamp(probeValue)) {
      driverTime = driver.column(driverValue);
      probeTime = probe.column(probeValue);
      return;
    }
    RelDataType type = commonType(driverValue, probeValue);
    if (form.tolerance() != null) {
      if (type.getSqlTypeName() != SqlTypeName.DATE) {
        throw error("TOLERANCE needs timestamps; for other values write a second bound in ON");
      }
      type = rexBuilder.getTypeFactory().createSqlType(SqlTypeName.TIMESTAMP, 3);
    }
    driverTime = driver.column(cast(driverValue, type));
    probeTime = probe.column(cast(probeValue, type));
  }

  private @Nullable Bound tolerance(int sign) {
    DurationLiteral tolerance = form.tolerance();
    if (tolerance == null) {
      return null;
    }
    long amount = sign * tolerance.amount();
    return tolerance.unit().isCalendar()
        ? Bound.moved(Ints.saturatedCast(amount), 0)
        : Bound.moved(0, amount);
  }

  /** Takes the keys out of ON, and what can filter the probe beforehand. */
  private void placeConjuncts() {
    boolean ordinary = form.kind() == Kind.SEMI || form.kind() == Kind.ANTI;
    boolean keepsProbe = keep == Keep.PROBE || keep == Keep.BOTH;
    for (RexNode conjunct : List.copyOf(conjuncts)) {
      SideComparison comparison = SideComparison.of(conjunct, driver, probe);
      if (comparison != null && comparison.isEquality() && !ordinary) {
        addKey(comparison);
      } else if (form.kind() == Kind.SPLICE) {
        throw error("The ON of a SPLICE JOIN takes only equalities between the two sides");
      } else if (probe.owns(conjunct) && !keepsProbe) {
        probe.filter(conjunct);
      } else {
        continue;
      }
      conjuncts.remove(conjunct);
    }
  }

  private void addKey(SideComparison equality) {
    RelDataType type = commonType(equality.driver(), equality.probe());
    boolean nullsMatch =
        equality.operator() == SqlKind.IS_NOT_DISTINCT_FROM
            || language.has(NULL_KEYS_MATCH_IN_TIME_JOINS);
    keys.add(
        new Key(
            driver.column(cast(equality.driver(), type)),
            probe.column(cast(equality.probe(), type)),
            nullsMatch));
  }

  private RelDataType commonType(RexNode first, RexNode second) {
    RelDataType type =
        rexBuilder.getTypeFactory().leastRestrictive(List.of(first.getType(), second.getType()));
    if (type == null) {
      throw error("ON cannot compare " + first.getType() + " with " + second.getType());
    }
    return type;
  }

  private RexNode cast(RexNode value, RelDataType type) {
    RelDataTypeFactory types = rexBuilder.getTypeFactory();
    if (SqlTypeUtil.equalSansNullability(types, value.getType(), type)
        || (SqlTypeUtil.isCharacter(type) && SqlTypeUtil.isCharacter(value.getType()))) {
      return value;
    }
    return rexBuilder.makeAbstractCast(
        types.createTypeWithNullability(type, value.getType().isNullable()), value, false);
  }

  private StatementException error(String message) {
    return new StatementException(form.position(), message);
  }
}
