package dev.lockstep.dialect.internal.postgres;

import dev.lockstep.dialect.internal.Dialect.Switch;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.parser.ArrayText;
import dev.lockstep.dialect.internal.parser.IntervalText;
import dev.lockstep.dialect.internal.scope.SelectValidator;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.rel.internal.function.PostgresDefinitions;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.apache.calcite.avatica.util.TimeUnit;
import org.apache.calcite.sql.SqlBasicCall;
import org.apache.calcite.sql.SqlBasicTypeNameSpec;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlCharStringLiteral;
import org.apache.calcite.sql.SqlCollectionTypeNameSpec;
import org.apache.calcite.sql.SqlDataTypeSpec;
import org.apache.calcite.sql.SqlFunctionCategory;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlIntervalQualifier;
import org.apache.calcite.sql.SqlJsonConstructorNullClause;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlLiteral;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlOperator;
import org.apache.calcite.sql.SqlSelect;
import org.apache.calcite.sql.SqlUnresolvedFunction;
import org.apache.calcite.sql.SqlUserDefinedTypeNameSpec;
import org.apache.calcite.sql.SqlUtil;
import org.apache.calcite.sql.fun.SqlQuantifyOperator;
import org.apache.calcite.sql.fun.SqlStdOperatorTable;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.apache.calcite.sql.type.SqlTypeName;
import org.jspecify.annotations.Nullable;

/** Rewrites one node of a syntax tree, after its operands and before any is validated. */
public final class PostgresSyntax {
  /** The function that makes an array of the integers or times from one to another. */
  public static final String SERIES = "$SERIES";

  /** The same without the last value. */
  public static final String RANGE = "$RANGE";

  /** The function that makes the SUM of a BIGINT within it a DECIMAL. */
  public static final String WIDE_SUM = "$WIDE_SUM";

  /** The session's function of a kind, such as {@code regclass}, and a name or a number. */
  public static final String OBJECT_NUMBER = "$OBJECT_NUMBER";

  /** The session's function that gives the name of what {@link #OBJECT_NUMBER} finds. */
  public static final String OBJECT_NAME = "$OBJECT_NAME";

  /** A function in FROM that the session has as a table of {@code pg_catalog}. */
  public static final String KEYWORDS = "pg_get_keywords";

  /** The table of {@code information_schema} that QuestDB's {@code tables()} stands for. */
  public static final String TABLES = "questdb_tables";

  /** The one from which {@code table_columns(name)} takes the rows with that {@link #TABLE_KEY}. */
  public static final String TABLE_COLUMNS = "questdb_columns";

  /** The column that has a table's name in lower case. */
  public static final String TABLE_KEY = "table_key";

  private static final Set<String> OBJECT_KINDS = Set.of("regclass", "regtype", "regnamespace");

  private PostgresSyntax() {}

  /** Rewrites what would be refused if its operands were looked at first. */
  public static void beforeOperands(SqlNode node, SelectValidator validator) {
    if (node instanceof SqlSelect select) {
      FunctionsInFrom.lower(select, validator.language(), validator);
    }
  }

  public static SqlNode rewrite(SqlNode node, SelectValidator validator) {
    Language language = validator.language();
    if (node instanceof SqlSelect select) {
      SetReturningCalls.lower(select, validator);
      return select;
    }
    if (!(node instanceof SqlBasicCall call)) {
      return node;
    }
    return switch (call.getKind()) {
      case CAST -> cast(call);
      case SOME, ALL -> quantified(call);
      case EXTRACT -> withSingularUnit(call);
      case FILTER, OVER -> aroundSum(call);
      default -> function(call, language);
    };
  }

  /** Shows the catalog objects among the items of the outermost query by name, not by number. */
  public static void nameObjects(SqlNode query) {
    if (query instanceof SqlSelect select
        && select.getSelectList().stream()
            .anyMatch(item -> calls(SqlUtil.stripAs(item), OBJECT_NUMBER))) {
      SyntaxTrees.rewriteItems(select, PostgresSyntax::named);
    }
  }

  static SqlCall call(String name, SqlParserPos position, SqlNode... operands) {
    return new SqlUnresolvedFunction(
            new SqlIdentifier(name, position),
            null,
            null,
            null,
            null,
            SqlFunctionCategory.USER_DEFINED_FUNCTION)
        .createCall(position, operands);
  }

  static boolean calls(SqlNode node, String name) {
    return node instanceof SqlBasicCall call && call.getOperator().getName().equalsIgnoreCase(name);
  }

  /** Returns the array of what {@code generate_series} gives. */
  public static SqlNode series(List<SqlNode> bounds, SqlParserPos position) {
    return series(SERIES, bounds, position);
  }

  /** Does the same for {@link #SERIES} or {@link #RANGE}. */
  public static SqlNode series(String function, List<SqlNode> bounds, SqlParserPos position) {
    SqlNode[] operands = bounds.toArray(SqlNode[]::new);
    if (operands.length == 3) {
      operands[2] = asDuration(operands[2]);
    }
    return call(function, position, operands);
  }

  /** Returns text such as {@code '5 minutes'} as a duration, and anything else as it is. */
  public static SqlNode asDuration(SqlNode node) {
    IntervalText interval =
        node instanceof SqlCharStringLiteral text
            ? IntervalText.parse(text.getValueAs(String.class))
            : null;
    return interval == null ? node : interval.toLiteral(node.getParserPosition());
  }

  private static SqlNode function(SqlBasicCall call, Language language) {
    SqlParserPos position = call.getParserPosition();
    if (calls(call, "JSON_BUILD_OBJECT") && call.operandCount() % 2 == 0) {
      List<SqlNode> operands = new ArrayList<>(call.getOperandList());
      for (int key = 0; key < operands.size(); key += 2) {
        // Calcite refuses a key that could be NULL, as any parameter could.
        operands.set(key, call("CONCAT", position, operands.get(key)));
      }
      operands.add(0, SqlLiteral.createSymbol(SqlJsonConstructorNullClause.NULL_ON_NULL, position));
      return SqlStdOperatorTable.JSON_OBJECT.createCall(position, operands);
    } else if (calls(call, "SUM") && language.has(Switch.SUM_OF_BIGINT_IS_DECIMAL)) {
      return call(WIDE_SUM, position, call);
    } else if ((calls(call, "FIRST") || calls(call, "LAST"))
        && call.operandCount() == 2
        && language.has(Switch.FIRST_AND_LAST_TAKE_A_KEY)) {
      call.setOperator(
          (calls(call, "FIRST")
                  ? PostgresDefinitions.ARG_MIN_NULL
                  : PostgresDefinitions.ARG_MAX_NULL)
              .unbound());
    }
    return call;
  }

  private static SqlNode withSingularUnit(SqlBasicCall call) {
    if (call.operand(0) instanceof SqlIntervalQualifier unit
        && String.valueOf(unit.timeFrameName).matches("(?i)mi(lli|cro)seconds")) {
      boolean millis = "milliseconds".equalsIgnoreCase(unit.timeFrameName);
      call.setOperand(
          0,
          new SqlIntervalQualifier(
              millis ? TimeUnit.MILLISECOND : TimeUnit.MICROSECOND,
              null,
              unit.getParserPosition()));
    }
    return call;
  }

  /** FILTER and OVER belong to the SUM, not to what was put around it. */
  private static SqlNode aroundSum(SqlBasicCall call) {
    if (!calls(call.operand(0), WIDE_SUM)) {
      return call;
    }
    SqlCall wide = call.operand(0);
    call.setOperand(0, wide.operand(0));
    wide.setOperand(0, call);
    return wide;
  }

  private static SqlNode cast(SqlBasicCall call) {
    if (!(call.operand(1) instanceof SqlDataTypeSpec type)) {
      return call;
    }
    SqlParserPos position = call.getParserPosition();
    String name = type.getTypeName().toString().toLowerCase(Locale.ROOT);
    if (OBJECT_KINDS.contains(name)) {
      return call(
          OBJECT_NUMBER, position, SqlLiteral.createCharString(name, position), call.operand(0));
    }
    if (name.equals("regproc")) {
      // No function has a number here, so a function is its name.
      return call(
          "REPLACE",
          position,
          call.operand(0),
          SqlLiteral.createCharString("pg_catalog.", position),
          SqlLiteral.createCharString("", position));
    }
    if (name.equals("varchar") || name.equals("char")) {
      call.setOperand(0, named(call.operand(0)));
      if (type.getTypeNameSpec() instanceof SqlUserDefinedTypeNameSpec) {
        call.setOperand(1, varchar(position));
      }
    }
    return call;
  }

  private static SqlNode varchar(SqlParserPos position) {
    return new SqlDataTypeSpec(new SqlBasicTypeNameSpec(SqlTypeName.VARCHAR, position), position);
  }

  private static SqlNode named(SqlNode node) {
    return calls(node, OBJECT_NUMBER)
        ? call(
            OBJECT_NAME,
            node.getParserPosition(),
            ((SqlCall) node).getOperandList().toArray(SqlNode[]::new))
        : node;
  }

  /**
   * Makes a list of {@code = ANY} or {@code <> ALL} of an array that is written out, so that scans
   * can seek.
   */
  private static SqlNode quantified(SqlBasicCall call) {
    if (!(call.getOperator() instanceof SqlQuantifyOperator operator)
        || !(call.operand(1) instanceof SqlNodeList list)
        || list.size() != 1) {
      return call;
    }
    List<SqlNode> elements = elementsOf(list.get(0));
    SqlParserPos position = call.getParserPosition();
    if (elements == null) {
      if (call.operand(0) instanceof SqlCharStringLiteral text) {
        // Calcite wants the very type of the elements, which a literal's CHAR(n) is not.
        call.setOperand(0, SqlStdOperatorTable.CAST.createCall(position, text, varchar(position)));
      }
      return call;
    }
    boolean any = call.getKind() == SqlKind.SOME;
    if (elements.isEmpty()) {
      return SqlLiteral.createBoolean(!any, position);
    }
    SqlOperator meaning =
        operator.comparisonKind != (any ? SqlKind.EQUALS : SqlKind.NOT_EQUALS)
            ? operator
            : any ? SqlStdOperatorTable.IN : SqlStdOperatorTable.NOT_IN;
    return meaning.createCall(position, call.operand(0), new SqlNodeList(elements, position));
  }

  /** Returns the elements of an array that is written out, or null for any other expression. */
  private static @Nullable List<SqlNode> elementsOf(SqlNode array) {
    SqlParserPos position = array.getParserPosition();
    if (array instanceof SqlCharStringLiteral text) {
      List<@Nullable String> items = ArrayText.parse(text.getValueAs(String.class));
      return items == null
          ? null
          : items.stream()
              .<SqlNode>map(
                  item ->
                      item == null
                          ? SqlLiteral.createNull(position)
                          : SqlLiteral.createCharString(item, position))
              .toList();
    }
    if (array.getKind() == SqlKind.CAST
        && ((SqlCall) array).operand(1) instanceof SqlDataTypeSpec type
        && type.getTypeNameSpec() instanceof SqlCollectionTypeNameSpec collection) {
      List<SqlNode> elements = elementsOf(((SqlCall) array).operand(0));
      return elements == null
          ? null
          : elements.stream()
              .<SqlNode>map(
                  element ->
                      SqlStdOperatorTable.CAST.createCall(
                          position,
                          element,
                          new SqlDataTypeSpec(collection.getElementTypeName(), position)))
              .toList();
    }
    return array.getKind() == SqlKind.ARRAY_VALUE_CONSTRUCTOR
        ? ((SqlCall) array).getOperandList()
        : null;
  }
}
