package dev.lockstep.dialect.internal.pattern;

import dev.lockstep.dialect.internal.Dialect;
import dev.lockstep.dialect.internal.Language;
import dev.lockstep.dialect.internal.function.Coercions;
import dev.lockstep.dialect.internal.function.FunctionTable;
import dev.lockstep.dialect.internal.syntax.SyntaxTrees;
import dev.lockstep.engine.internal.pattern.PatternReference;
import dev.lockstep.engine.internal.pattern.PatternReference.Kind;
import dev.lockstep.rel.internal.StatementException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.apache.calcite.sql.SqlCall;
import org.apache.calcite.sql.SqlIdentifier;
import org.apache.calcite.sql.SqlKind;
import org.apache.calcite.sql.SqlNode;
import org.apache.calcite.sql.SqlNodeList;
import org.apache.calcite.sql.SqlNumericLiteral;
import org.apache.calcite.sql.parser.SqlParserPos;
import org.jspecify.annotations.Nullable;

/** Puts a {@link ReferenceMarker} round each part of a measure or condition that reads a match. */
final class PatternExpressions {
  private static final int MOST_OFFSET = 1_000_000_000;
  private static final Set<String> PHYSICAL = Set.of("PREV", "NEXT");

  /** The numbers of the variables that each variable and subset stands for. */
  private final Map<String, List<Integer>> variables;

  private final Language language;

  /** The variable whose condition this is, or -1 in a measure. */
  private final int defined;

  PatternExpressions(Map<String, List<Integer>> variables, Language language, int defined) {
    this.variables = variables;
    this.language = language;
    this.defined = defined;
  }

  SqlNode mark(SqlNode expression) {
    return SyntaxTrees.rewrite(expression, this::reference);
  }

  private @Nullable SqlNode reference(SqlNode node) {
    if (node instanceof SqlIdentifier name) {
      return isColumn(name) ? navigation(Kind.LAST, name, 0, 0, false) : name;
    }
    SqlCall call = (SqlCall) node;
    if (call.getKind() == SqlKind.OVER) {
      throw fault(
          call, "MEASURES and DEFINE take no function with OVER; use PREV, NEXT or a subquery");
    }
    if (call.getKind() == SqlKind.MATCH_NUMBER) {
      return ReferenceMarker.MATCH_NUMBER.createCall(call.getParserPosition());
    }
    if (call.getKind() == SqlKind.CLASSIFIER || navigates(withoutMode(call))) {
      return navigation(call, 0);
    }
    if (isAggregate(withoutMode(call))) {
      return aggregate((SqlCall) withoutMode(call), isFinal(call));
    }
    if (withoutMode(call) != call) {
      throw fault(call, "RUNNING and FINAL stand only before FIRST, LAST or an aggregate");
    }
    return Coercions.startsWithUnit(call, language) ? withLaterOperands(call, this::mark) : null;
  }

  /** The parser takes the functions that need no parentheses for names. */
  private static boolean isColumn(SqlIdentifier name) {
    return !name.isSimple()
        || name.getParserPosition().isQuoted()
        || !name.getSimple().matches("(?i)now|current_(date|time|timestamp)|localtime(stamp)?");
  }

  private SqlNode navigation(SqlNode node, int shift) {
    SqlNode inner = withoutMode(node);
    if (!navigates(inner) || (shift != 0 && PHYSICAL.contains(nameOf(inner)))) {
      return navigation(Kind.LAST, node, 0, shift, false);
    }
    SqlCall call = (SqlCall) inner;
    String name = nameOf(call);
    if (call.operandCount() < 1 || call.operandCount() > 2) {
      throw fault(call, "Wrong number of arguments; write " + name + "(value [, offset])");
    }
    if (PHYSICAL.contains(name)) {
      if (inner != node) {
        throw fault(node, "RUNNING and FINAL stand only before FIRST, LAST or an aggregate");
      }
      int distance = offset(call, 1);
      return navigation(call.operand(0), name.equals("NEXT") ? distance : -distance);
    }
    Kind kind = name.endsWith("FIRST") ? Kind.FIRST : Kind.LAST;
    return navigation(kind, call.operand(0), offset(call, 0), shift, isFinal(node));
  }

  private SqlNode navigation(Kind kind, SqlNode value, int offset, int shift, boolean isFinal) {
    Set<List<Integer>> seen = new HashSet<>();
    SqlNode plain = overOneRow(value, seen);
    List<Integer> read = only(seen, value);
    // The row that is being tried is the last of its variable.
    boolean current = kind == Kind.LAST && offset == 0 && read.contains(defined);
    return new ReferenceMarker(
            new PatternReference(kind, -1, current ? List.of() : read, offset, shift, isFinal))
        .createCall(value.getParserPosition(), plain);
  }

  private SqlNode aggregate(SqlCall call, boolean isFinal) {
    Set<List<Integer>> seen = new HashSet<>();
    SqlParserPos position = call.getParserPosition();
    SqlNode over =
        RowPatternSyntax.over(
            withPlainOperands(call, seen), new SqlNodeList(position), new SqlNodeList(position));
    return new ReferenceMarker(
            new PatternReference(Kind.AGGREGATE, -1, only(seen, call), 0, 0, isFinal))
        .createCall(position, over);
  }

  private SqlCall withPlainOperands(SqlCall call, Set<List<Integer>> seen) {
    List<SqlNode> operands = new ArrayList<>();
    for (SqlNode operand : call.getOperandList()) {
      operands.add(
          operands.isEmpty() && SyntaxTrees.modifiesFunction(call)
              ? withPlainOperands((SqlCall) operand, seen)
              : overOneRow(operand, seen));
    }
    if (operands.isEmpty() && nameOf(call).equals("COUNT")) {
      operands.add(SqlIdentifier.star(call.getParserPosition()));
    }
    return call.getOperator()
        .createCall(call.getFunctionQuantifier(), call.getParserPosition(), operands);
  }

  /** Takes the variables off the columns of an expression, and notes them. */
  private SqlNode overOneRow(SqlNode expression, Set<List<Integer>> seen) {
    if (expression.getKind() == SqlKind.CLASSIFIER && expression instanceof SqlCall call) {
      seen.add(
          call.operandCount() == 0 ? List.of() : RowPatternSyntax.find(variables, call.operand(0)));
      return ReferenceMarker.CLASSIFIER.createCall(expression.getParserPosition());
    }
    return SyntaxTrees.rewrite(
        expression,
        node -> {
          if (node instanceof SqlIdentifier name) {
            List<Integer> read = name.names.size() > 1 ? variables.get(name.names.get(0)) : null;
            if (isColumn(name)) {
              seen.add(read == null ? List.of() : read);
            }
            return read == null ? name : name.getComponent(1, name.names.size());
          }
          if (node.isA(Set.of(SqlKind.CLASSIFIER, SqlKind.MATCH_NUMBER))) {
            throw fault(
                node,
                nameOf(node)
                    + " cannot stand within this argument of PREV, NEXT, FIRST, LAST or an"
                    + " aggregate; only CLASSIFIER() alone can");
          }
          if (navigates(node)
              || isAggregate(node)
              || node.getKind() == SqlKind.OVER
              || withoutMode(node) != node) {
            throw fault(
                node,
                nameOf(node)
                    + " cannot stand here; only FIRST or LAST may be the argument of PREV or NEXT");
          }
          if (node instanceof SqlCall call && Coercions.startsWithUnit(call, language)) {
            return withLaterOperands(call, operand -> overOneRow(operand, seen));
          }
          return null;
        });
  }

  private static SqlNode withLaterOperands(SqlCall call, UnaryOperator<SqlNode> rewrite) {
    List<SqlNode> operands = new ArrayList<>(call.getOperandList());
    operands.subList(1, operands.size()).replaceAll(rewrite);
    return call.getOperator().createCall(call.getParserPosition(), operands);
  }

  private static List<Integer> only(Set<List<Integer>> seen, SqlNode expression) {
    if (seen.size() > 1) {
      throw fault(
          expression,
          "The columns within PREV, NEXT, FIRST, LAST or an aggregate must all be of one variable");
    }
    return seen.stream().findAny().orElse(List.of());
  }

  private static int offset(SqlCall call, int ifAbsent) {
    if (call.operandCount() == 1) {
      return ifAbsent;
    }
    if (call.operand(1) instanceof SqlNumericLiteral number
        && number.toValue().matches("\\d{1,10}")
        && number.longValue(true) <= MOST_OFFSET) {
      return number.intValue(true);
    }
    throw fault(
        call.operand(1),
        "The offset of " + nameOf(call) + " must be written as a number from 0 to " + MOST_OFFSET);
  }

  private boolean navigates(SqlNode node) {
    return switch (nameOf(node)) {
      case "PREV", "NEXT", "RPR_FIRST", "RPR_LAST" -> true;
      case "FIRST", "LAST" -> !language.has(Dialect.Switch.NAVIGATION_HAS_A_PREFIX);
      default -> false;
    };
  }

  private boolean isAggregate(SqlNode node) {
    if (!(node instanceof SqlCall call)) {
      return false;
    }
    return SyntaxTrees.modifiesFunction(call)
        ? isAggregate(call.operand(0))
        : call.getOperator().isAggregator()
            || new FunctionTable(language).hasAggregate(nameOf(call));
  }

  private boolean isFinal(SqlNode node) {
    if (node.getKind() == SqlKind.FINAL && defined >= 0) {
      throw fault(node, "FINAL cannot stand in DEFINE, where the match is not complete");
    }
    return node.getKind() == SqlKind.FINAL;
  }

  private static SqlNode withoutMode(SqlNode node) {
    return node.isA(Set.of(SqlKind.RUNNING, SqlKind.FINAL)) ? ((SqlCall) node).operand(0) : node;
  }

  private static String nameOf(SqlNode node) {
    return node instanceof SqlCall call
        ? call.getOperator().getName().toUpperCase(Locale.ROOT)
        : "";
  }

  private static StatementException fault(SqlNode node, String cause) {
    return new StatementException(node.getParserPosition(), cause);
  }
}
