package dev.lockstep.dialect.internal.window;

import dev.lockstep.dialect.internal.parser.DurationLiteral;
import dev.lockstep.dialect.internal.parser.InfixOperator;
import dev.lockstep.dialect.internal.parser.SelectLabels;
import dev.lockstep.dialect.internal.parser.ShortQueries;
import dev.lockstep.dialect.internal.parser.TokenAdjuster;
import dev.lockstep.dialect.internal.parser.generated.GeneratedParser;
import dev.lockstep.dialect.internal.parser.generated.ParseException;
import dev.lockstep.dialect.internal.parser.generated.Token;
import dev.lockstep.dialect.internal.postgres.PostgresSyntax;
import dev.lockstep.dialect.internal.statement.TableFunctions;
import dev.lockstep.dialect.internal.statement.TokenCursor;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.StatementException;
import dev.lockstep.rel.internal.function.SeriesDefinitions;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.apache.calcite.sql.JoinConditionType;
import org.apache.calcite.sql.JoinType;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalLiteral;
import org.apache.calcite.sql.SqlJoin;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlOrderBy;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlWindow;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.apache.calcite.sql.validate.SqlValidatorUtil;
import org.jspecify.annotations.Nullable;

/**
 * Reads IoTDB's table functions, which put a window's columns before those of each row, as the
 * subqueries that they stand for.
 */
public final class WindowsInFrom {
  private static final int MOST_COPIES = 100_000;
  private static final String ROWS = "$rows";
  private static final String COPY = "$copy";

  /** For each function, the arguments that it takes. */
  private static final Map<String, List<String>> PARAMETERS =
      Map.of(
          "TUMBLE", List.of("DATA", "TIMECOL", "SIZE", "ORIGIN"),
          "HOP", List.of("DATA", "TIMECOL", "SLIDE", "SIZE", "ORIGIN"),
          "CUMULATE", List.of("DATA", "TIMECOL", "STEP", "SIZE", "ORIGIN"),
          "SESSION", List.of("DATA", "TIMECOL", "GAP"),
          "VARIATION", List.of("DATA", "COL", "DELTA"),
          "CAPACITY", List.of("DATA", "SIZE"));

  private final GeneratedParser parser;
  private final TokenCursor cursor;
  private final String name;
  private final SqlParserPos position;
  private final Map<String, SqlNode> arguments = new HashMap<>();
  private final List<SqlNode> keys = new ArrayList<>();
  private final List<SqlNode> order = new ArrayList<>();

  private WindowsInFrom(GeneratedParser parser, Token function) {
    this.parser = parser;
    this.cursor = new TokenCursor(parser);
    this.position = TokenAdjuster.position(function);
    this.name = function.image.toUpperCase(Locale.ROOT);
  }

  /**
   * Returns whether such a call comes next. Calcite's functions of these names take a DESCRIPTOR.
   */
  public static boolean comesNext(GeneratedParser parser) {
    return startsAt(new TokenCursor(parser), 0);
  }

  /** Reads such a call within {@code TABLE(..)}, or nothing if another comes next. */
  public static @Nullable SqlNode readEnclosed(GeneratedParser parser) throws ParseException {
    TokenCursor cursor = new TokenCursor(parser);
    if (!startsAt(cursor, 2) || !cursor.accept("TABLE (")) {
      return null;
    }
    Token function = parser.getNextToken();
    cursor.expect("(");
    SqlNode query = read(parser, function);
    cursor.expect(")");
    return query;
  }

  private static boolean startsAt(TokenCursor cursor, int ahead) {
    if (!PARAMETERS.containsKey(cursor.word(ahead))
        || !cursor.word(ahead + 1).equals("(")
        || !cursor.word(ahead + 3).equals("=>")) {
      return false;
    }
    int depth = 1;
    for (Token token = cursor.peek(ahead + 2);
        depth > 0 && !token.image.isEmpty();
        token = cursor.after(token)) {
      if (depth == 1 && token.image.equalsIgnoreCase("DESCRIPTOR")) {
        return false;
      }
      depth += token.image.equals("(") ? 1 : token.image.equals(")") ? -1 : 0;
    }
    return true;
  }

  /** Reads the rest of a call, after its opening parenthesis. */
  public static SqlNode read(GeneratedParser parser, Token function) throws ParseException {
    WindowsInFrom call = new WindowsInFrom(parser, function);
    call.readArguments();
    return switch (call.name) {
      case "SESSION" -> call.sessions();
      case "VARIATION" -> call.variations();
      case "CAPACITY" -> call.capacities();
      default -> call.intervals();
    };
  }

  private void readArguments() throws ParseException {
    List<String> parameters = Objects.requireNonNull(PARAMETERS.get(name));
    do {
      String parameter = cursor.word(0);
      if (!parameters.contains(parameter) || arguments.containsKey(parameter)) {
        throw new StatementException(
            cursor.position(),
            name + " takes " + String.join(", ", parameters) + ", each at most once and with =>");
      }
      cursor.skip();
      cursor.expect("=>");
      arguments.put(parameter, parameter.equals("DATA") ? readData() : cursor.expression());
    } while (cursor.accept(","));
    cursor.expect(")");
  }

  private SqlNode readData() throws ParseException {
    boolean wrapped = cursor.accept("TABLE (");
    SqlNode data =
        wrapped && (cursor.at("SELECT") || cursor.at("WITH")) ? cursor.query() : parser.TableRef();
    if (wrapped) {
      cursor.expect(")");
    }
    if (cursor.accept("PARTITION BY")) {
      readList(keys, false);
    }
    if (cursor.accept("ORDER BY")) {
      readList(order, true);
    }
    return data;
  }

  /** Without parentheses, a list ends before the next argument. */
  private void readList(List<SqlNode> list, boolean sorts) throws ParseException {
    boolean enclosed = cursor.accept("(");
    do {
      if (sorts) {
        parser.AddOrderItem(list);
      } else {
        list.add(cursor.expression());
      }
    } while (cursor.at(",") && !cursor.word(2).equals("=>") && cursor.accept(","));
    if (enclosed) {
      cursor.expect(")");
    }
  }

  private SqlNode required(String parameter) {
    SqlNode value = arguments.get(parameter);
    if (value == null) {
      throw new StatementException(position, name + " needs " + parameter + " =>");
    }
    return value;
  }

  private SqlIdentifier columnIn(String parameter) {
    SqlNode written = required(parameter);
    return new SqlIdentifier(ClauseConstants.text(written, parameter), written.getParserPosition());
  }

  private SqlNode time() {
    return arguments.containsKey("TIMECOL")
        ? columnIn("TIMECOL")
        : new SqlIdentifier("_rowts", position);
  }

  /** Returns a length in nanoseconds; a day has 24 hours. */
  private long length(String parameter) {
    SqlNode written = PostgresSyntax.asDuration(required(parameter));
    DurationLiteral length =
        written instanceof DurationLiteral || written instanceof SqlIntervalLiteral
            ? DurationLiteral.of((SqlLiteral) written)
            : null;
    if (length == null || length.unit().isCalendar() || length.amount() <= 0) {
      throw new StatementException(
          written.getParserPosition(),
          "%s of %s must be a fixed duration above zero, such as 5m".formatted(parameter, name));
    }
    return length.amount();
  }

  /** HOP and CUMULATE join each row with the numbers of the windows that may hold it. */
  private SqlNode intervals() {
    long size = length("SIZE");
    long step = name.equals("TUMBLE") ? size : length(name.equals("HOP") ? "SLIDE" : "STEP");
    if (name.equals("CUMULATE") && size % step != 0) {
      throw new StatementException(position, "SIZE of CUMULATE must be a multiple of STEP");
    }
    long copies = (size - 1) / step + 1;
    if (copies > MOST_COPIES) {
      throw new StatementException(
          position,
          "%s would put each row in %s windows, and the limit is %s"
              .formatted(name, copies, MOST_COPIES));
    }
    SqlNode from = SelectLabels.as(ShortQueries.aliasable(required("DATA")), ROWS);
    SqlNode start = binned(name.equals("HOP") ? step : size);
    SqlNode length = nanos(size);
    if (copies > 1) {
      from =
          new SqlJoin(
              position,
              from,
              SqlLiteral.createBoolean(false, position),
              JoinType.CROSS.symbol(position),
              TableFunctions.counting(COPY, copies, position),
              JoinConditionType.NONE.symbol(position),
              null);
      SqlNode steps =
          call(SqlStdOperatorTable.MULTIPLY, nanos(step), new SqlIdentifier(COPY, position));
      if (name.equals("HOP")) {
        start =
            call(
                SqlStdOperatorTable.MINUS,
                call(SqlStdOperatorTable.PLUS, start, nanos(step)),
                steps);
      } else {
        length = steps;
      }
    }
    SqlNode end = call(SqlStdOperatorTable.PLUS, SyntaxTrees.copy(start), length);
    SqlNode holdsRow =
        size == step
            ? call(SqlStdOperatorTable.IS_NOT_NULL, time())
            : call(SqlStdOperatorTable.LESS_THAN, time(), SyntaxTrees.copy(end));
    SqlSelect select = ShortQueries.selectAll(from, holdsRow);
    select.getSelectList().set(0, new SqlIdentifier(List.of(ROWS, ""), position));
    return withBounds(select, start, end);
  }

  private SqlNode binned(long size) {
    SqlNode origin = arguments.get("ORIGIN");
    return function(
        "DATE_BIN",
        origin == null ? List.of(nanos(size), time()) : List.of(nanos(size), time(), origin));
  }

  private SqlNode sessions() {
    SqlSelect select = ShortQueries.selectAll(required("DATA"), null);
    partition(
        select,
        SeriesClause.SESSION.call(position, time(), nanos(length("GAP"))),
        SeriesClause.SCALAR.call(position));
    return withBounds(
        select, new SqlIdentifier("_wstart", position), new SqlIdentifier("_wend", position));
  }

  private SqlNode variations() {
    SqlNode data = required("DATA");
    SqlSelect select;
    if (order.isEmpty()) {
      select = ShortQueries.selectAll(data, null);
      partition(select);
    } else {
      String alias = SqlValidatorUtil.alias(data);
      SqlNode sorted =
          new SqlOrderBy(
              position,
              ShortQueries.selectAll(data, null),
              new SqlNodeList(order, position),
              null,
              null);
      select =
          ShortQueries.selectAll(alias == null ? sorted : SelectLabels.as(sorted, alias), null);
      partition(select, SeriesClause.IN_GIVEN_ORDER.call(position));
    }
    return withIndex(
        select,
        SeriesDefinitions.VARIATION_INDEX
            .unbound()
            .createCall(position, columnIn("COL"), required("DELTA")));
  }

  private SqlNode capacities() {
    long size =
        ClauseConstants.wholeNumber(required("SIZE"), "SIZE of CAPACITY", 1, Long.MAX_VALUE);
    SqlNode before =
        call(
            SqlStdOperatorTable.MINUS,
            rowNumber(keys, order, position),
            ClauseConstants.of(1, position));
    SqlNode index = call(InfixOperator.WHOLE_DIVIDE, before, ClauseConstants.of(size, position));
    return withIndex(
        ShortQueries.selectAll(required("DATA"), null),
        ClauseConstants.cast(index, SqlTypeName.BIGINT));
  }

  static SqlNode rowNumber(List<SqlNode> keys, List<SqlNode> order, SqlParserPos position) {
    SqlWindow window =
        SqlWindow.create(
            null,
            null,
            new SqlNodeList(keys, position),
            new SqlNodeList(order, position),
            SqlLiteral.createBoolean(false, position),
            null,
            null,
            null,
            SqlWindow.createExcludeNoOthers(position),
            position);
    return SqlStdOperatorTable.OVER.createCall(
        position, SqlStdOperatorTable.ROW_NUMBER.createCall(position), window);
  }

  private void partition(SqlSelect select, SqlNode... others) {
    SqlNodeList clauses = new SqlNodeList(List.of(others), position);
    if (!keys.isEmpty()) {
      clauses.add(SeriesClause.PARTITION_BY.call(position, keys));
    }
    select.setGroupBy(clauses);
  }

  /**
   * FIRST and LAST of the result still follow the rows' own time, though it is no longer the first.
   */
  private SqlSelect withBounds(SqlSelect select, SqlNode start, SqlNode end) {
    SqlNode ownTime =
        ShortQueries.TIME_COLUMN.createCall(position, new SqlIdentifier("_rowts", position));
    select.setWhere(
        select.getWhere() == null ? ownTime : SeriesQuery.and(ownTime, select.getWhere()));
    select
        .getSelectList()
        .addAll(
            0, List.of(SelectLabels.as(start, "window_start"), SelectLabels.as(end, "window_end")));
    return select;
  }

  private static SqlSelect withIndex(SqlSelect select, SqlNode index) {
    select.getSelectList().add(0, SelectLabels.as(index, "window_index"));
    return select;
  }

  private SqlNode nanos(long amount) {
    return ClauseConstants.nanos(amount, position);
  }

  private SqlNode call(SqlOperator operator, SqlNode... operands) {
    return operator.createCall(position, operands);
  }

  private SqlNode function(String function, List<SqlNode> operands) {
    return new SqlUnresolvedFunction(
            new SqlIdentifier(function, position),
            null,
            null,
            null,
            null,
            SqlFunctionCategory.USER_DEFINED_FUNCTION)
        .createCall(position, operands);
  }
}
