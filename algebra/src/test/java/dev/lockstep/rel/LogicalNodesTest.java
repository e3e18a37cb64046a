package dev.lockstep.rel;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.time.Duration;
import java.time.Period;
import java.time.ZoneId;
import java.util.List;
import org.apache.calcite.plan.RelOptUtil;
import org.apache.calcite.rel.RelCollations;
import org.apache.calcite.rel.RelNode;
import org.apache.calcite.rel.core.AggregateCall;
import org.apache.calcite.rel.core.JoinRelType;
import org.apache.calcite.rel.externalize.RelJsonReader;
import org.apache.calcite.rel.externalize.RelJsonWriter;
import org.apache.calcite.rel.metadata.RelMetadataQuery;
import org.apache.calcite.rel.type.RelDataType;
import org.apache.calcite.rel.type.RelDataTypeFactory;
import org.apache.calcite.schema.SchemaPlus;
import org.apache.calcite.schema.impl.AbstractTable;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.tools.Frameworks;
import org.apache.calcite.tools.RelBuilder;
import org.junit.jupiter.api.Test;

/** The logical nodes as a host sees them: their text, their JSON and their metadata. */
class LogicalNodesTest {
  private static final TimeMatch LATEST =
      TimeMatch.builder()
          .times(0, 0)
          .key(1, 1)
          .after(Duration.ofSeconds(-2))
          .until(Duration.ZERO)
          .latest(1)
          .build();

  private final RelBuilder builder;
  private final RelMetadataQuery metadata;

  LogicalNodesTest() {
    SchemaPlus schema = Frameworks.createRootSchema(false);
    schema.add("trades", new Prices());
    schema.add("quotes", new Prices());
    builder = RelBuilder.create(Frameworks.newConfigBuilder().defaultSchema(schema).build());
    builder.getCluster().setMetadataProvider(LockstepRelMetadataProvider.INSTANCE);
    metadata = builder.getCluster().getMetadataQuery();
  }

  private RelNode above(String table, int price) {
    builder.scan(table);
    return builder.filter(builder.greaterThan(builder.field(2), builder.literal(price))).build();
  }

  private LogicalTimeJoin join(JoinRelType type) {
    return LogicalTimeJoin.create(above("trades", 1), above("quotes", 2), type, LATEST);
  }

  private LogicalTimeWindow window(WindowClause clause, List<Integer> keys) {
    builder.scan("trades").projectPlus(builder.greaterThan(builder.field(2), builder.literal(0)));
    RelNode input = builder.filter(builder.equals(builder.field(1), builder.literal("A"))).build();
    AggregateCall call =
        AggregateCall.create(
            SqlParserPos.ZERO,
            SqlStdOperatorTable.COUNT,
            false,
            false,
            false,
            List.of(),
            List.of(2),
            3,
            null,
            RelCollations.of(0),
            builder.getTypeFactory().createSqlType(SqlTypeName.BIGINT),
            "n");
    return LogicalTimeWindow.create(input, keys, 0, clause, List.of(), null, List.of(call));
  }

  private RelNode throughJson(RelNode plan) throws IOException {
    RelJsonWriter writer = new RelJsonWriter();
    plan.explain(writer);
    return new RelJsonReader(builder.getCluster(), builder.getRelOptSchema(), null)
        .read(writer.asString());
  }

  @Test
  void aJoinSaysWhatItMatches() {
    assertThat(
        RelOptUtil.toString(join(JoinRelType.LEFT)),
        containsString(
            "LogicalTimeJoin(joinType=[left], pick=[latest], limit=[1], driverTime=[0], probeTime=[0],"
                + " low=[-2000000000], lowExclusive=[true], high=[0], driverKeys=[[1]], probeKeys=[[1]])"));
  }

  @Test
  void aMatchSurvivesJson() throws IOException {
    TimeMatch match =
        TimeMatch.builder()
            .times(0, 0)
            .nullSafeKey(1, 1)
            .key(2, 2)
            .from(Period.ofMonths(-1))
            .before(Duration.ofNanos(Long.MAX_VALUE - 1))
            .zone(ZoneId.of("Asia/Tokyo"))
            .nearest(3)
            .withTies()
            .build();
    RelNode join =
        LogicalTimeJoin.create(above("trades", 1), above("quotes", 2), JoinRelType.FULL, match);
    LogicalTimeJoin read = (LogicalTimeJoin) throughJson(join);
    assertThat(read.match(), is(match));
    assertThat(read.joinType(), is(JoinRelType.FULL));
  }

  @Test
  void everyWindowClauseAndTheWholeOfACallSurviveJson() throws IOException {
    for (WindowClause clause :
        List.of(
            new WindowClause.Interval(
                Period.ofDays(1),
                Duration.ofHours(24),
                Duration.ofMinutes(-90),
                ZoneId.of("Europe/Paris"),
                true),
            new WindowClause.Interval(
                Period.ofMonths(3), Period.ofMonths(3), Duration.ZERO, null, false),
            new WindowClause.Count(4, 2),
            new WindowClause.Session(5000),
            new WindowClause.State(1),
            new WindowClause.Event(
                new WindowClause.Streak(3, 50, true), WindowClause.Streak.ONE_ROW),
            new WindowClause.Event())) {
      LogicalTimeWindow window = window(clause, List.of(1));
      LogicalTimeWindow read = (LogicalTimeWindow) throughJson(window);
      assertThat(read.clause(), is(clause));
      assertThat(read.calls(), is(window.calls()));
    }
  }

  @Test
  void refusesAMatchOfColumnsThatAreStoredDifferently() {
    TimeMatch match = TimeMatch.builder().times(0, 0).key(1, 2).build();
    IllegalArgumentException error =
        assertThrows(
            IllegalArgumentException.class,
            () ->
                LogicalTimeJoin.create(
                    above("trades", 1), above("quotes", 2), JoinRelType.LEFT, match));
    assertThat(error.getMessage(), containsString("cannot match VARCHAR with INTEGER"));
  }

  @Test
  void aJoinHasARowForEachDriverRowInOrderOfTime() {
    RelNode join = join(JoinRelType.LEFT);
    assertThat(metadata.getRowCount(join), is(metadata.getRowCount(join.getInput(0))));
    assertThat(metadata.collations(join), contains(RelCollations.of(0)));
    assertThat(metadata.collations(join(JoinRelType.FULL)), empty());
  }

  @Test
  void predicatesHoldUnlessRowsArePadded() {
    assertThat(predicates(join(JoinRelType.INNER)), containsInAnyOrder(">($2, 1)", ">($5, 2)"));
    assertThat(predicates(join(JoinRelType.LEFT)), contains(">($2, 1)"));
    assertThat(predicates(join(JoinRelType.FULL)), empty());
    assertThat(
        predicates(window(new WindowClause.Count(2, 2), List.of(1))), contains("=($0, 'A')"));
    assertThat(predicates(window(new WindowClause.Count(2, 2), List.of())), empty());
  }

  private List<String> predicates(RelNode node) {
    return metadata.getPulledUpPredicates(node).pulledUpPredicates.stream()
        .map(Object::toString)
        .toList();
  }

  @Test
  void columnsKnowTheirOrigins() {
    assertThat(origins(join(JoinRelType.LEFT), 5), contains("[quotes] 2"));
    RelNode window = window(new WindowClause.Count(2, 2), List.of(1));
    assertThat(origins(window, 0), contains("[trades] 1"));
    assertThat(origins(window, 1), contains("[trades] 0, derived"));
    assertThat(origins(window, 4), contains("[trades] 2, derived"));
    assertThat(
        metadata.getTableReferences(join(JoinRelType.LEFT)).stream().map(Object::toString).toList(),
        contains("[trades].#0", "[quotes].#0"));
  }

  private List<String> origins(RelNode node, int column) {
    return metadata.getColumnOrigins(node, column).stream()
        .map(
            origin ->
                origin.getOriginTable().getQualifiedName()
                    + " "
                    + origin.getOriginColumnOrdinal()
                    + (origin.isDerived() ? ", derived" : ""))
        .toList();
  }

  /** A table that is never read. */
  private static final class Prices extends AbstractTable {
    @Override
    public RelDataType getRowType(RelDataTypeFactory types) {
      return types
          .builder()
          .add("ts", SqlTypeName.TIMESTAMP, 3)
          .add("sym", SqlTypeName.VARCHAR)
          .add("price", SqlTypeName.INTEGER)
          .build();
    }
  }
}
